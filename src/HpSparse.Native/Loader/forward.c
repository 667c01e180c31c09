#include "loader.h"

#include <stdarg.h>
#include <stdio.h>

#define FORWARD(name, ...) (load_build() ? loaded_build()->name(__VA_ARGS__) : HPSPARSE_ERROR_LOAD)

static _Thread_local char last_error[1024];

bool fail(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(last_error, sizeof last_error, format, arguments);
    va_end(arguments);
    return false;
}

const char *hpsparse_version(void)
{
    return HPSPARSE_VERSION;
}

const char *hpsparse_last_error(void)
{
    return last_error;
}

hpsparse_error hpsparse_free(void *handle)
{
    /* With no build loaded, a handle can only be inherited. */
    return loaded_build() ? loaded_build()->free(handle) : HPSPARSE_OK;
}

hpsparse_error hpsparse_create_token(hpsparse_token **token)
{
    return FORWARD(create_token, token);
}

hpsparse_error hpsparse_cancel(hpsparse_token *token)
{
    return FORWARD(cancel, token);
}

hpsparse_error hpsparse_prepare_dense(hpsparse_type type, size_t rows, size_t columns, const void *entries, size_t entries_length,
                                      const hpsparse_options *options, hpsparse_solver **solver)
{
    return FORWARD(prepare_dense, type, rows, columns, entries, entries_length, options, solver);
}

hpsparse_error hpsparse_prepare_sparse(hpsparse_type type, size_t rows, size_t columns, const int32_t *row_indices,
                                       const int32_t *column_indices, const void *values, size_t length,
                                       const hpsparse_options *options, hpsparse_solver **solver)
{
    return FORWARD(prepare_sparse, type, rows, columns, row_indices, column_indices, values, length, options, solver);
}

hpsparse_error hpsparse_prepare_callbacks(hpsparse_type type, size_t rows, size_t columns, hpsparse_product apply, hpsparse_product adjoint,
                                          void *context, const hpsparse_options *options, hpsparse_solver **solver)
{
    return FORWARD(prepare_callbacks, type, rows, columns, apply, adjoint, context, options, solver);
}

hpsparse_error hpsparse_solve(hpsparse_solver *solver, const void *y, size_t y_length, void *s, size_t s_length,
                              const hpsparse_control *control, hpsparse_result *result)
{
    return FORWARD(solve, solver, y, y_length, s, s_length, control, result);
}

hpsparse_error hpsparse_solve_batch(hpsparse_solver *solver, size_t problems, const void *y, size_t y_length, void *s, size_t s_length,
                                    const hpsparse_control *control, hpsparse_result *results)
{
    return FORWARD(solve_batch, solver, problems, y, y_length, s, s_length, control, results);
}

hpsparse_error hpsparse_fill(hpsparse_type type, void *signal, size_t length, const hpsparse_options *options,
                             const hpsparse_control *control, hpsparse_result *result)
{
    return FORWARD(fill, type, signal, length, options, control, result);
}

hpsparse_error hpsparse_find_tones(hpsparse_type type, const double *positions, const void *y, void *fit, size_t length,
                                   const hpsparse_tone_options *options, const hpsparse_control *control, hpsparse_tone *tones,
                                   size_t max_tones, hpsparse_result *results)
{
    return FORWARD(find_tones, type, positions, y, fit, length, options, control, tones, max_tones, results);
}

hpsparse_error hpsparse_prepare_echo_canceller(hpsparse_type type, size_t taps, const void *weights, hpsparse_echo_canceller **canceller)
{
    return FORWARD(prepare_echo_canceller, type, taps, weights, canceller);
}

hpsparse_error hpsparse_remove_echo(hpsparse_echo_canceller *canceller, const void *far_end, const void *microphone, void *output,
                                    size_t length, hpsparse_echo_result *result)
{
    return FORWARD(remove_echo, canceller, far_end, microphone, output, length, result);
}

hpsparse_error hpsparse_echo_weights(hpsparse_echo_canceller *canceller, void *weights, size_t taps)
{
    return FORWARD(echo_weights, canceller, weights, taps);
}
