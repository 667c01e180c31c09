/* Uses the C library as a program would. The Python tests cover what each option does; these cover what only C can get wrong. */
#define _GNU_SOURCE
#include <hpsparse.h>

#include <complex.h>
#include <math.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { M = 20, N = 50 };

static double a[M][N], truth[N], y[M];
static int failures;

#define CHECK(condition) \
    ((condition) ? (void)0 : (void)(failures++, printf("line %d: %s (last error: %s)\n", __LINE__, #condition, hpsparse_last_error())))
#define OK(call) CHECK((call) == HPSPARSE_OK)
#define FAILS(call, code, text) CHECK((call) == (code) && strstr(hpsparse_last_error(), text))
#define REFUSED(call, text) FAILS(call, HPSPARSE_ERROR_ARGUMENT, text)
#define SIZED(type, ...) (type){.size = sizeof(type), __VA_ARGS__}
#define OPTIONS(...) &SIZED(hpsparse_options, __VA_ARGS__)
#define CONTROL(...) &SIZED(hpsparse_control, __VA_ARGS__)
#define RESULT SIZED(hpsparse_result, .status = 0)

static double distance(const double *left, const double *right, int length)
{
    double sum = 0;
    for (int i = 0; i < length; i++) {
        sum += fabs(left[i] - right[i]);
    }

    return sum;
}

static int apply(void *context, const void *input, void *output)
{
    const double *x = input;
    double *image = memset(output, 0, sizeof y);
    for (int i = 0; i < M * N; i++) {
        image[i / N] += a[i / N][i % N] * x[i % N];
    }

    return context ? *(int *)context : 0;
}

static int adjoint(void *context, const void *input, void *output)
{
    (void)context;
    const double *residual = input;
    double *image = memset(output, 0, sizeof truth);
    for (int i = 0; i < M * N; i++) {
        image[i % N] += a[i / N][i % N] * residual[i / N];
    }

    return 0;
}

static hpsparse_solver *prepare(const hpsparse_options *options)
{
    hpsparse_solver *solver = NULL;
    OK(hpsparse_prepare_dense(HPSPARSE_FLOAT64, M, N, a, M * N, options, &solver));
    return solver;
}

static int recovers(hpsparse_solver *solver)
{
    double s[N];
    hpsparse_result result = RESULT;
    return hpsparse_solve(solver, y, M, s, N, NULL, &result) == HPSPARSE_OK && result.status == HPSPARSE_STATUS_EXACT
        && result.support_size == 2 && distance(s, truth, N) < 1e-12 && isnan(result.intercept);
}

/* Until its first collection the heap only grows, so that any allocation touches new pages. This must therefore run first. */
static void a_solve_allocates_nothing(void)
{
    hpsparse_solver *solver = prepare(NULL);
    hpsparse_token *token;
    OK(hpsparse_create_token(&token));
    double s[N], deviation[N], probability[N], weights[M], seconds = 60;
    uint8_t outliers[M];
    for (int i = 0; i < M; i++) {
        weights[i] = i > 0;
    }

    hpsparse_result result = RESULT;
    const hpsparse_control *all = CONTROL(
        .time_limit = &seconds, .token = token, .weights = weights, .weights_length = M, .deviation = deviation, .deviation_length = N,
        .probability = probability, .probability_length = N, .clip_level = 9, .allow_outliers = 1, .outliers = outliers,
        .outliers_length = M);
    struct rusage before, after;
    for (int call = 0; call < 4000; call++) {
        if (call == 10) {
            getrusage(RUSAGE_SELF, &before);
        }

        OK(hpsparse_solve(solver, y, M, s, N, call % 2 ? all : NULL, &result));
        OK(hpsparse_solve_batch(solver, 1, y, M, s, N, call % 2 ? all : NULL, &result));
    }

    getrusage(RUSAGE_SELF, &after);
    CHECK(after.ru_minflt - before.ru_minflt < 8);
    CHECK(distance(s, truth, N) < 1e-12 && probability[7] == 1 && probability[8] == 0 && deviation[7] < 1e-12 && !outliers[3]);
}

static void each_kind_of_matrix_recovers_the_signal(void)
{
    int32_t rows[M * N], columns[M * N];
    for (int i = 0; i < M * N; i++) {
        rows[i] = i / N;
        columns[i] = i % N;
    }

    hpsparse_solver *dense = prepare(NULL), *sparse = NULL, *callbacks = NULL;
    OK(hpsparse_prepare_sparse(HPSPARSE_FLOAT64, M, N, rows, columns, a, M * N, NULL, &sparse));
    OK(hpsparse_prepare_callbacks(HPSPARSE_FLOAT64, M, N, apply, adjoint, NULL, NULL, &callbacks));
    CHECK(recovers(dense) && recovers(sparse) && recovers(callbacks));

    int code = 42;
    FAILS(hpsparse_prepare_callbacks(HPSPARSE_FLOAT64, M, N, apply, adjoint, &code, NULL, &callbacks), HPSPARSE_ERROR_CALLBACK,
          "apply returned 42");
}

static void complex_numbers_count_once(void)
{
    float complex entries[M * N], measurements[M], s[N];
    for (int i = 0; i < M * N; i++) {
        entries[i] = I * a[i / N][i % N];
        measurements[i / N] = y[i / N];
    }

    hpsparse_solver *solver = NULL;
    hpsparse_result result = RESULT;
    OK(hpsparse_prepare_dense(HPSPARSE_COMPLEX64, M, N, entries, M * N, NULL, &solver));
    OK(hpsparse_solve(solver, measurements, M, s, N, NULL, &result));
    CHECK(result.support_size == 2 && cabs(s[7] + I * truth[7]) < 1e-5);
}

static void a_bad_problem_spoils_no_other_in_a_batch(void)
{
    double many[2][M] = {{NAN}}, s[2][N] = {{9}};
    memcpy(many[1], y, sizeof y);
    hpsparse_result results[2] = {RESULT};
    hpsparse_solver *solver = prepare(OPTIONS(.threads = 2));
    OK(hpsparse_solve_batch(solver, 2, many, 2 * M, s, 2 * N, NULL, results));
    CHECK(results[0].status == HPSPARSE_STATUS_INVALID_INPUT && s[0][0] == 9);
    CHECK(results[1].status == HPSPARSE_STATUS_EXACT && results[1].size == sizeof *results && distance(s[1], truth, N) < 1e-12);
    OK(hpsparse_solve_batch(solver, 0, NULL, 0, NULL, 0, NULL, NULL));
    OK(hpsparse_free(solver));
}

static void limits_are_statuses(void)
{
    double s[N];
    hpsparse_result result = RESULT;
    hpsparse_solver *solver = prepare(NULL);
    hpsparse_token *token;
    OK(hpsparse_create_token(&token));
    OK(hpsparse_cancel(token));
    OK(hpsparse_solve(solver, y, M, s, N, CONTROL(.token = token), &result));
    CHECK(result.status == HPSPARSE_STATUS_CANCELLED);
    OK(hpsparse_solve(solver, y, M, s, N, CONTROL(.time_limit = &(double){0}), &result));
    CHECK(result.status == HPSPARSE_STATUS_TIME_LIMIT);
    OK(hpsparse_solve(solver, y, M, s, N, CONTROL(.time_limit = &(double){INFINITY}), &result));
    CHECK(result.status == HPSPARSE_STATUS_EXACT);
}

static void a_bad_set_up_is_refused(void)
{
    hpsparse_solver *solver = NULL;
#define PREPARE(...) hpsparse_prepare_dense(HPSPARSE_FLOAT64, M, N, a, M * N, OPTIONS(__VA_ARGS__), &solver)
    REFUSED(hpsparse_prepare_dense(0, M, N, a, M * N, NULL, &solver), "type is 0");
    REFUSED(hpsparse_prepare_dense(HPSPARSE_FLOAT64, M, N, NULL, M * N, NULL, &solver), "entries is null");
    REFUSED(hpsparse_prepare_dense(HPSPARSE_FLOAT64, M, N, a, M, NULL, &solver), "it must have 1000");
    REFUSED(hpsparse_prepare_dense(HPSPARSE_FLOAT64, M, 0, a, 0, NULL, &solver), "at least one row and one column");
    REFUSED(hpsparse_prepare_dense(HPSPARSE_FLOAT64, ((size_t)1 << 32) + M, N, a, M * N, NULL, &solver), "rows counts 4294967316");
    REFUSED(hpsparse_prepare_dense(HPSPARSE_FLOAT64, M, N, a, M * N, NULL, NULL), "solver is null");
    REFUSED(hpsparse_prepare_sparse(HPSPARSE_FLOAT64, M, N, NULL, &(int32_t){0}, a, 1, NULL, &solver), "row_indices is null");
    REFUSED(hpsparse_prepare_sparse(HPSPARSE_FLOAT64, M, N, &(int32_t){0}, &(int32_t){N}, a, 1, NULL, &solver), "column_indices[0] is 50");
    REFUSED(hpsparse_prepare_sparse(HPSPARSE_FLOAT64, M, N, NULL, NULL, NULL, 0, NULL, NULL), "solver is null");
    REFUSED(hpsparse_prepare_callbacks(HPSPARSE_FLOAT64, M, N, apply, NULL, NULL, NULL, &solver), "adjoint is null");
    REFUSED(hpsparse_prepare_callbacks(HPSPARSE_FLOAT64, M, N, apply, adjoint, NULL, NULL, NULL), "solver is null");
    REFUSED(hpsparse_create_token(NULL), "token is null");
    REFUSED(PREPARE(.noise = &(double){-1}), "noise is -1");
    REFUSED(PREPARE(.max_iterations = -1), "max_iterations is -1");
    REFUSED(PREPARE(.threads = -1), "threads is -1");
    REFUSED(PREPARE(.groups_length = N), "groups is null");
    REFUSED(PREPARE(.width = N), "without a form");
    REFUSED(PREPARE(.form = 9), "form is 9");
    REFUSED(PREPARE(.form = HPSPARSE_FORM_RECORDING, .height = 5, .width = 10), "height is 5");
    REFUSED(PREPARE(.form = HPSPARSE_FORM_PICTURE, .height = 5, .width = 10, .colours = 3), "only a fill");
    CHECK(solver == NULL);
}

static void a_bad_solve_is_refused(void)
{
    double s[N];
    hpsparse_result result = RESULT;
    hpsparse_solver *solver = prepare(NULL);
    REFUSED(hpsparse_solve(NULL, y, M, s, N, NULL, &result), "solver is null");
    REFUSED(hpsparse_solve(solver, NULL, M, s, N, NULL, &result), "y is null");
    REFUSED(hpsparse_solve(solver, y, M, NULL, N, NULL, &result), "s is null");
    REFUSED(hpsparse_solve(solver, y, M, s, N, NULL, NULL), "result is null");
    REFUSED(hpsparse_solve(solver, y, M - 1, s, N, NULL, &result), "y has 19 entries; it must have 20");
    REFUSED(hpsparse_solve(solver, s, M, s, N, NULL, &result), "overlaps");
    REFUSED(hpsparse_solve_batch(solver, 2, y, M, s, 2 * N, NULL, &result), "it must have 40");
    REFUSED(hpsparse_solve(solver, y, M, s, N, CONTROL(.weights = y), &result), "weights is set, but its length is 0");
    REFUSED(hpsparse_solve(solver, y, M, s, N, CONTROL(.weights = y, .weights_length = 3), &result), "weights has 3 entries");
    REFUSED(hpsparse_solve(solver, y, M, s, N, CONTROL(.deviation_length = N), &result), "deviation is null");
    REFUSED(hpsparse_solve(solver, y, M, s, N, CONTROL(.time_limit = &(double){NAN}), &result), "time_limit is NaN");
    REFUSED(hpsparse_cancel((hpsparse_token *)solver), "no handle of that kind");
    CHECK(recovers(solver));

    OK(hpsparse_free(solver));
    OK(hpsparse_free(NULL));
    REFUSED(hpsparse_solve(solver, y, M, s, N, NULL, &result), "freed");
    REFUSED(hpsparse_free(solver), "freed");
}

static void structs_can_grow(void)
{
    struct { hpsparse_control known; int64_t added; } control = {{.size = sizeof control}, 0};
    struct { hpsparse_result known; int64_t added; } results[2] = {{{.size = sizeof *results}, 7}, {{0}, 7}};
    double many[2][M] = {{0}}, s[2][N];
    memcpy(many[1], y, sizeof y);
    hpsparse_solver *solver = prepare(NULL);
    OK(hpsparse_solve_batch(solver, 2, many, 2 * M, s, 2 * N, &control.known, &results[0].known));
    CHECK(results[1].known.support_size == 2 && results[1].known.size == sizeof *results && results[1].added == 0);

    /* An earlier release's structs end sooner, and what lies beyond them is neither read nor written. */
    hpsparse_control earlier = {.size = offsetof(hpsparse_control, clip_level), .clip_level = -1};
    hpsparse_result brief = {.size = offsetof(hpsparse_result, intercept), .intercept = 7};
    OK(hpsparse_solve(solver, y, M, s, N, &earlier, &brief));
    CHECK(brief.support_size == 2 && brief.intercept == 7);

    control.added = 1;
    REFUSED(hpsparse_solve(solver, y, M, s, N, &(hpsparse_control){.size = sizeof(void *)}, &RESULT), "control->size is 8");
    REFUSED(hpsparse_solve(solver, y, M, s, N, &(hpsparse_control){.size = 20}, &RESULT), "control->size is 20");
    REFUSED(hpsparse_solve(solver, y, M, s, N, &control.known, &RESULT), "a later release");
    REFUSED(hpsparse_solve(solver, y, M, s, N, &(hpsparse_control){0}, &RESULT), "control->size is 0");
    REFUSED(hpsparse_solve(solver, y, M, s, N, NULL, &(hpsparse_result){.size = 1 << 20}), "result->size is 1048576");
}

static void *fail_otherwise(void *unused)
{
    CHECK(strcmp(hpsparse_last_error(), "") == 0);
    REFUSED(hpsparse_cancel(NULL), "token is null");
    return unused;
}

static void each_thread_has_its_own_last_error(void)
{
    pthread_t other;
    REFUSED(hpsparse_solve(NULL, y, M, NULL, N, NULL, &RESULT), "solver is null");
    pthread_create(&other, NULL, fail_otherwise, NULL);
    pthread_join(other, NULL);
    CHECK(strcmp(hpsparse_last_error(), "solver is null.") == 0);
}

static void gaps_are_filled(void)
{
    double signal[300];
    for (int t = 0; t < 300; t++) {
        signal[t] = t >= 100 && t < 105 ? NAN : sin(t / 9.0);
    }

#define FILL(options, control) hpsparse_fill(HPSPARSE_FLOAT64, signal, 300, options, control, &RESULT)
#define RECORDING .form = HPSPARSE_FORM_RECORDING, .height = 1, .width = 300
    REFUSED(hpsparse_fill(HPSPARSE_FLOAT64, NULL, 300, NULL, NULL, &RESULT), "signal is null");
    REFUSED(FILL(OPTIONS(.threads = 1), NULL), "form is not set");
    REFUSED(FILL(OPTIONS(.form = HPSPARSE_FORM_PICTURE, .height = 10, .width = 20), NULL), "it must have 200");
    REFUSED(FILL(OPTIONS(.form = HPSPARSE_FORM_PICTURE, .height = 10, .width = 30, .separate = 1), NULL), "separate is set");
    REFUSED(FILL(OPTIONS(RECORDING, .separate = 3), NULL), "separate is 3");
    REFUSED(FILL(OPTIONS(RECORDING, .colours = 3), NULL), "colours is set");
    REFUSED(FILL(OPTIONS(RECORDING, .noise = &(double){1}), NULL), "noise");
    REFUSED(FILL(NULL, CONTROL(.warm_start = 1)), "warm_start is set");
    OK(FILL(NULL, NULL));
    CHECK(fabs(signal[102] - sin(102 / 9.0)) < 1e-3 && signal[99] == sin(11));
}

static void tones_are_found(void)
{
    double signal[100], fit[100];
    for (int t = 0; t < 100; t++) {
        signal[t] = t == 50 ? NAN : 5 + 2 * cos(2 * M_PI * 0.1234 * t + 1);
    }

    hpsparse_tone tones[3] = {{.size = sizeof *tones}};
    hpsparse_result result = RESULT;
    OK(hpsparse_find_tones(HPSPARSE_FLOAT64, NULL, signal, fit, 100, NULL, NULL, tones, 3, &result));
    CHECK(result.support_size == 1 && fabs(result.intercept - 5) < 1e-9 && fabs(fit[50] - 5 - 2 * cos(2 * M_PI * 6.17 + 1)) < 1e-9);
    double found[] = {tones[0].frequency, tones[0].amplitude, tones[0].phase, tones[1].amplitude}, expected[] = {0.1234, 2, 1, 0};
    CHECK(distance(found, expected, 4) < 1e-9);
    OK(hpsparse_find_tones(HPSPARSE_FLOAT64, NULL, signal, NULL, 100, NULL, NULL, tones, 3, &result));
    REFUSED(hpsparse_find_tones(HPSPARSE_FLOAT64, NULL, NULL, fit, 100, NULL, NULL, tones, 3, &result), "y is null");
    REFUSED(hpsparse_find_tones(HPSPARSE_FLOAT64, NULL, signal, fit, 100, NULL, NULL, NULL, 3, &result), "tones is null");
    REFUSED(hpsparse_find_tones(HPSPARSE_FLOAT64, NULL, signal, fit, 100, NULL, NULL, tones, 0, &result), "max_tones is 0");
    REFUSED(hpsparse_find_tones(HPSPARSE_FLOAT64, NULL, signal, fit, 100, NULL, CONTROL(.clip_level = 1), tones, 3, &result), "for tones");
}

static void an_echo_is_cancelled(void)
{
    enum { LENGTH = 8000 };
    static float far[LENGTH], heard[LENGTH];
    for (int t = 0; t < LENGTH; t++) {
        far[t] = drand48() - 0.5;
        heard[t] = t == 100 ? NAN : t < 30 ? 0 : 0.5 * far[t - 30];
    }

    float weights[64];
    hpsparse_echo_canceller *canceller = NULL;
    hpsparse_echo_result result = {.size = sizeof result};
    OK(hpsparse_prepare_echo_canceller(HPSPARSE_FLOAT32, 64, NULL, &canceller));
    OK(hpsparse_remove_echo(canceller, far, heard, heard, 10, NULL));
    OK(hpsparse_remove_echo(canceller, far + 10, heard + 10, heard + 10, LENGTH - 10, &result));
    OK(hpsparse_echo_weights(canceller, weights, 64));
    CHECK(fabs(weights[30] - 0.5) < 1e-3 && fabs(heard[LENGTH - 1]) < 1e-3 && result.skipped_samples == 1);
    REFUSED(hpsparse_remove_echo(canceller, far, heard, NULL, LENGTH, NULL), "output is null");
    REFUSED(hpsparse_echo_weights(canceller, weights, 63), "it must have 64");
    REFUSED(hpsparse_prepare_echo_canceller(HPSPARSE_COMPLEX64, 64, NULL, &canceller), "real samples");
    REFUSED(hpsparse_prepare_echo_canceller(HPSPARSE_FLOAT32, 0, NULL, &canceller), "taps is 0");
    REFUSED(hpsparse_prepare_echo_canceller(HPSPARSE_FLOAT32, 64, NULL, NULL), "canceller is null");
}

/* Allocates enough for several collections. */
static void *prepare_often(void *unused)
{
    static _Thread_local double wide[M][5000];
    for (int i = 0; i < M * 5000; i++) {
        wide[i / 5000][i % 5000] = i % 5000 < N ? a[i / 5000][i % 5000] : sin(i * 1e-3 * i);
    }

    for (int round = 0; round < 4; round++) {
        hpsparse_solver *solver = NULL;
        OK(hpsparse_prepare_dense(HPSPARSE_FLOAT64, M, 5000, wide, M * 5000, OPTIONS(.threads = 2), &solver));
        OK(hpsparse_free(solver));
    }

    return unused;
}

static atomic_bool is_busy;

static void *keep_busy(void *unused)
{
    while (is_busy) {
        prepare_often(NULL);
    }

    return unused;
}

static void fork_and_work(int generations)
{
    hpsparse_solver *inherited = prepare(OPTIONS(.threads = 2));
    pthread_t busy, other;
    is_busy = 1;
    pthread_create(&busy, NULL, keep_busy, NULL);
    usleep(10000);
    fflush(stdout);
    pid_t child = fork();
    if (child == 0) {
        double s[N];
        alarm(60);
        OK(hpsparse_free(inherited));
        FAILS(hpsparse_solve(inherited, y, M, s, N, NULL, &RESULT), HPSPARSE_ERROR_FORKED, "fork");
        OK(hpsparse_free(inherited));
        pthread_create(&other, NULL, prepare_often, NULL);
        prepare_often(NULL);
        pthread_join(other, NULL);
        CHECK(recovers(prepare(NULL)));
        if (generations > 1) {
            fork_and_work(generations - 1);
        }

        exit(failures > 0);
    }

    int status;
    is_busy = 0;
    pthread_join(busy, NULL);
    CHECK(waitpid(child, &status, 0) == child && status == 0 && recovers(inherited));
}

static void children_work_whatever_their_parents_were_doing(void)
{
    fork_and_work(3);
}

static void the_programs_signals_are_left_alone(void)
{
    CHECK(signal(SIGPIPE, SIG_DFL) == SIG_DFL && signal(SIGINT, SIG_DFL) == SIG_DFL);
}

int main(void)
{
    void (*const tests[])(void) = {
        a_solve_allocates_nothing,
        each_kind_of_matrix_recovers_the_signal,
        complex_numbers_count_once,
        a_bad_problem_spoils_no_other_in_a_batch,
        limits_are_statuses,
        a_bad_set_up_is_refused,
        a_bad_solve_is_refused,
        structs_can_grow,
        each_thread_has_its_own_last_error,
        gaps_are_filled,
        tones_are_found,
        an_echo_is_cancelled,
        children_work_whatever_their_parents_were_doing,
        the_programs_signals_are_left_alone,
    };

    signal(SIGPIPE, SIG_DFL);
    signal(SIGINT, SIG_DFL);
    for (int i = 0; i < M * N; i++) {
        a[i / N][i % N] = drand48() - 0.5;
    }

    truth[7] = 1.5;
    truth[31] = -2.25;
    apply(NULL, truth, y);

    int count = sizeof tests / sizeof *tests, failed = 0;
    for (int i = 0; i < count; i++) {
        failures = 0;
        tests[i]();
        failed += failures > 0;
    }

    printf("%s: %d passed, %d failed\n", hpsparse_instruction_set(), count - failed, failed);
    return failed > 0;
}
