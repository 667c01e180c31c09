/* libhpsparse.so chooses the build of the library that suits the processor, loads it, and forwards each call to it. */
#define _GNU_SOURCE
#include "../hpsparse.h"

#include <stdbool.h>

#pragma GCC visibility push(hidden)

#define ENTRY_POINTS(X) \
    X(free) X(create_token) X(cancel) X(prepare_dense) X(prepare_sparse) X(prepare_callbacks) X(solve) X(solve_batch) X(fill) \
    X(find_tones) X(prepare_echo_canceller) X(remove_echo) X(echo_weights)
#define DECLARE(name) __typeof__(hpsparse_##name) *name;

typedef struct { ENTRY_POINTS(DECLARE) } entry_points;

/* Sets the thread's last error, and returns false. */
__attribute__((format(printf, 1, 2))) bool fail(const char *format, ...);

/* The file of the chosen build. Null, with an error, if there is none. */
const char *chosen_path(void);

/* That build's functions, or null if this process has not loaded it. */
const entry_points *loaded_build(void);

/* The same, loading it if need be. Null, with an error, if that fails. */
const entry_points *load_build(void);

#pragma GCC visibility pop
