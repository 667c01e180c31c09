/* HpSparse: recovers a sparse signal s from few measurements y = As, fills gaps, finds tones and cancels echoes.
 *
 * Link with -lhpsparse, and keep the libhpsparse-*.so files in its folder. It loads the one that suits the processor.
 *
 * Errors    A function returns HPSPARSE_OK or an error, whose text hpsparse_last_error gives. How a solve ended is no error: read the
 *           status of its result.
 * Arrays    are contiguous and row-major. A length counts numbers, and a complex number is one: its real part, then its imaginary part.
 *           No array may hold more than 2^31 - 1 real numbers. The library keeps none of them after the call.
 * Structs   start with their size, so that later releases can add to them. Zero is the default of every other member:
 *               hpsparse_options options = {.size = sizeof options, .intercept = 1};
 *           A null pointer to options or to a control stands for the defaults. In an array of structs, set the size of the first.
 * Threads   Any number of threads may use a solver or a token at once. An echo canceller serves one at a time.
 * fork      A child may call every function, whatever the parent's threads were doing, but must prepare handles of its own.
 *           An inherited one gives HPSPARSE_ERROR_FORKED.
 */
#ifndef HPSPARSE_H
#define HPSPARSE_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum hpsparse_error {
    HPSPARSE_OK = 0,
    HPSPARSE_ERROR_ARGUMENT = 1, /* A null pointer, a wrong length, a freed handle, a bad option, or a matrix that is not finite. */
    HPSPARSE_ERROR_MEMORY = 2,
    HPSPARSE_ERROR_CALLBACK = 3, /* A product returned something other than 0. */
    HPSPARSE_ERROR_FORKED = 4,   /* The handle belongs to a parent process. */
    HPSPARSE_ERROR_LOAD = 5,     /* No build could be loaded for this processor. */
    HPSPARSE_ERROR_INTERNAL = 6  /* A fault of the library. */
} hpsparse_error;

/* The numbers behind a void pointer. Weights, deviations and probabilities are real, of the same precision. */
typedef enum hpsparse_type { HPSPARSE_FLOAT32 = 1, HPSPARSE_FLOAT64 = 2, HPSPARSE_COMPLEX64 = 3, HPSPARSE_COMPLEX128 = 4 } hpsparse_type;

typedef struct hpsparse_solver hpsparse_solver;
typedef struct hpsparse_echo_canceller hpsparse_echo_canceller;
typedef struct hpsparse_token hpsparse_token;

/* The release, such as "1.2.0". */
const char *hpsparse_version(void);

/* The build in use: "x86-64-v4", "x86-64-v3" or "baseline". It is the widest that the processor runs, unless the environment variable
 * HPSPARSE_INSTRUCTION_SET names another when the program starts. Null, with an error's text, if there is none. */
const char *hpsparse_instruction_set(void);

/* The text of this thread's latest error, in UTF-8. It lasts until the thread's next error, and is never null. */
const char *hpsparse_last_error(void);

/* Frees a solver, an echo canceller or a token. A null or inherited handle is ignored. Freeing a solver of 64 MB or more gives its memory
 * back to the system at once, which pauses the calls of other threads. */
hpsparse_error hpsparse_free(void *handle);

/* ---- Options, controls and results ---- */

/* What the signal is. Any but a sparse one has a height and a width, and takes no sparsity, groups or joint signals. */
enum {
    HPSPARSE_FORM_SPARSE = 0,
    HPSPARSE_FORM_PICTURE = 1,   /* A photograph or a scan. */
    HPSPARSE_FORM_RECORDING = 2, /* Samples in time, such as sound. */
    HPSPARSE_FORM_TONES = 3      /* A few tones that are steady or decay, as in NMR, in one or two dimensions. */
};

enum { HPSPARSE_SEPARATE_NONE = 0, HPSPARSE_SEPARATE_COLUMNS = 1, HPSPARSE_SEPARATE_ROWS = 2 };

typedef struct hpsparse_options {
    size_t size;
    const double *noise;     /* The standard deviation of the noise in one measurement. Null: it is learned. */
    const double *tolerance; /* Stop when s moves by less than this. Null: by much less than its uncertainty. */
    const int32_t *groups;   /* A label for each unknown. Those with the same label are zero together. */
    size_t groups_length;
    int32_t sparsity;        /* Give the least-squares fit on the best so many columns. */
    int32_t max_iterations;
    int32_t intercept;       /* Not 0: y = As + c, for an unknown constant c. */
    int32_t non_negative;    /* Not 0: no entry of s is below zero. */
    int32_t real_signal;     /* Not 0: s is real, although A and y are complex. */
    int32_t joint_signals;   /* So many signals share one support. One problem holds their y, and their s, one after another. */
    int32_t form;            /* HPSPARSE_FORM_... */
    int32_t height;          /* Of a form. A single recording has a height of 1. */
    int32_t width;
    int32_t colours;         /* To fill a picture: how many samples, up to 4, stand in turn for each pixel. */
    int32_t separate;        /* To fill recordings or tones: HPSPARSE_SEPARATE_..., if each column or each row is a signal of its own. */
    int32_t threads;         /* So many share set-up, batches and large solves, the caller included. By default it works alone. */
    size_t concurrency;      /* Reserve memory for so many simultaneous solves. By default one for each processor, as far as 64 MB go. */
} hpsparse_options;

/* What may differ from call to call. In a batch, each array holds its problems row after row. */
typedef struct hpsparse_control {
    size_t size;
    const double *time_limit; /* In seconds, for the whole call. It is checked between iterations. */
    hpsparse_token *token;    /* Cancels the call from another thread. */
    const void *weights;      /* For each measurement, 1 over the relative variance of its noise. At 0 it is lost, and may be NaN. */
    size_t weights_length;    /* One problem's weights may serve a whole batch. */
    void *deviation;          /* Receives the standard deviation of each real number of s; infinity where there is no estimate. */
    size_t deviation_length;  /* That is twice the length of s, if s is complex. */
    void *probability;        /* Receives, likewise, the probability that each belongs to the sparse part. */
    size_t probability_length;
    uint8_t *outliers;        /* Receives 1 for each measurement that was taken for an outlier, and else 0. It needs allow_outliers. */
    size_t outliers_length;
    double clip_level;        /* Above 0: a value that reaches this level or its negative stands for any beyond it. */
    int32_t allow_outliers;   /* Not 0: some measurements may be wild. */
    int32_t warm_start;       /* Not 0: the output holds an estimate to start from. */
} hpsparse_control;

enum {
    HPSPARSE_STATUS_EXACT = 1,           /* A sparse signal fits y to rounding, and has no rival. */
    HPSPARSE_STATUS_CONVERGED = 2,       /* The iteration settled. Judge the answer by its estimated error. */
    HPSPARSE_STATUS_ITERATION_LIMIT = 3, /* With these three, the output holds the latest estimate. */
    HPSPARSE_STATUS_TIME_LIMIT = 4,
    HPSPARSE_STATUS_CANCELLED = 5,
    HPSPARSE_STATUS_DIVERGED = 6,        /* The answer does not fit the range of its type. */
    HPSPARSE_STATUS_INVALID_INPUT = 7,   /* y or the start holds a NaN or an infinity. With this and the next two, s is as it was. */
    HPSPARSE_STATUS_INVALID_WEIGHTS = 8, /* A weight is negative or not finite. */
    HPSPARSE_STATUS_NO_MEASUREMENTS = 9  /* Every measurement is lost or clipped. */
};

/* A figure that the solver does not have is NaN, or -1 if it is a count. */
typedef struct hpsparse_result {
    size_t size;
    int32_t status;           /* HPSPARSE_STATUS_... */
    int32_t iterations;
    int64_t support_size;     /* How many entries of s, or tones, are likely present. */
    double relative_residual; /* |y - As| / |y| */
    double noise_level;       /* The standard deviation of the noise in one measurement of weight 1. */
    double estimated_error;   /* The solver's own estimate of |s - truth| / |truth|, from 0 to 1. */
    double intercept;
    double imaginary_intercept;
} hpsparse_result;

/* A token ends every call that is given it, now or later, with HPSPARSE_STATUS_CANCELLED. Neither function suits a signal handler. */
hpsparse_error hpsparse_create_token(hpsparse_token **token);
hpsparse_error hpsparse_cancel(hpsparse_token *token);

/* ---- Sparse recovery: prepare once, solve many ---- */

/* Copies and factorises a matrix. An error leaves *solver as it was. */
hpsparse_error hpsparse_prepare_dense(hpsparse_type type, size_t rows, size_t columns, const void *entries, size_t entries_length,
                                      const hpsparse_options *options, hpsparse_solver **solver);

/* The same from `length` triplets, counted from 0 and in any order. Values at the same place are summed. */
hpsparse_error hpsparse_prepare_sparse(hpsparse_type type, size_t rows, size_t columns, const int32_t *row_indices,
                                       const int32_t *column_indices, const void *values, size_t length,
                                       const hpsparse_options *options, hpsparse_solver **solver);

/* Overwrites all of `output` and returns 0, or returns anything else to end the call. It must not throw or jump out. It is called from
 * several threads at once if the solver is, or if the solver has threads of its own. */
typedef int (*hpsparse_product)(void *context, const void *input, void *output);

/* The same from the products with A and with its conjugate transpose, which are checked against each other. `context` must outlive the
 * solver. Orthonormal rows are noticed, and make a large operator much faster. */
hpsparse_error hpsparse_prepare_callbacks(hpsparse_type type, size_t rows, size_t columns, hpsparse_product apply, hpsparse_product adjoint,
                                          void *context, const hpsparse_options *options, hpsparse_solver **solver);

/* Recovers one signal. No result depends on an earlier call. It allocates nothing, except a few bytes once for each thread, and a
 * workspace, which is kept, when more solves run at once than options.concurrency allowed for. */
hpsparse_error hpsparse_solve(hpsparse_solver *solver, const void *y, size_t y_length, void *s, size_t s_length,
                              const hpsparse_control *control, hpsparse_result *result);

/* Recovers many, one in each row of y, s and results. A bad one spoils no other. It allocates only what no earlier batch needed. */
hpsparse_error hpsparse_solve_batch(hpsparse_solver *solver, size_t problems, const void *y, size_t y_length, void *s, size_t s_length,
                                    const hpsparse_control *control, hpsparse_result *results);

/* ---- Gaps ---- */

/* Fills in place the samples that are NaN, and those that reach control->clip_level. With null options the signal is one recording;
 * otherwise they name its form. Of the other options it takes non_negative, tolerance, max_iterations and threads, and of the control
 * also time_limit and token. */
hpsparse_error hpsparse_fill(hpsparse_type type, void *signal, size_t length, const hpsparse_options *options,
                             const hpsparse_control *control, hpsparse_result *result);

/* ---- Tones ---- */

typedef struct hpsparse_tone_options {
    size_t size;
    const double *min_frequency; /* Where the search starts. Null: at 0 for a real signal, and at minus its end for a complex one. */
    const double *max_frequency; /* Where it ends. Null: at half the reciprocal of the positions' spacing. */
    size_t snapshots;            /* So many signals share their frequencies. By default one. */
} hpsparse_tone_options;

/* At position t a tone is amplitude * exp(i * (2 pi frequency t + phase)), or in a real signal the real part of that. */
typedef struct hpsparse_tone {
    size_t size;
    double frequency;
    double amplitude;
    double phase;
    double frequency_deviation;
} hpsparse_tone;

/* Finds frequencies that lie on no grid. y, fit, tones and results have one row for each snapshot.
 *   positions  Where the `length` samples of a snapshot lie, or null for 0, 1, 2 and so on.
 *   y          A NaN was not sampled; its position is left out of every snapshot.
 *   fit        Null, or receives the fitted signal at every position.
 *   tones      Receives `max_tones` in each row: support_size tones, strongest first, and then zeros. If more stand out, the status is
 *              HPSPARSE_STATUS_ITERATION_LIMIT.
 *   results    The intercept is the level of a real snapshot.
 * Of the control it takes time_limit and token. */
hpsparse_error hpsparse_find_tones(hpsparse_type type, const double *positions, const void *y, void *fit, size_t length,
                                   const hpsparse_tone_options *options, const hpsparse_control *control, hpsparse_tone *tones,
                                   size_t max_tones, hpsparse_result *results);

/* ---- Echo cancellation ---- */

typedef struct hpsparse_echo_result {
    size_t size;
    int64_t skipped_samples; /* How many samples so far were not finite, or absurdly large, and so taught it nothing. */
    double clock_drift_ppm;  /* By how many parts per million the far end's clock runs faster than the microphone's. */
} hpsparse_echo_result;

/* Makes a canceller for real samples. Its taps must cover the longest delay. `weights` is null, or holds `taps` to start from. */
hpsparse_error hpsparse_prepare_echo_canceller(hpsparse_type type, size_t taps, const void *weights, hpsparse_echo_canceller **canceller);

/* Writes the microphone's next `length` samples less their echo of the far end's, and learns. It adds no delay, allocates nothing, and
 * gives the same bits however the stream is cut into calls. `output` may be either input, and `result` may be null. */
hpsparse_error hpsparse_remove_echo(hpsparse_echo_canceller *canceller, const void *far_end, const void *microphone, void *output,
                                    size_t length, hpsparse_echo_result *result);

/* Copies the echo path learned so far. Entry i multiplies the far end's sample from i samples ago. */
hpsparse_error hpsparse_echo_weights(hpsparse_echo_canceller *canceller, void *weights, size_t taps);

#ifdef __cplusplus
}
#endif

#endif
