#include "loader.h"

#include <dlfcn.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static char wanted[64], path[PATH_MAX + 64];
static const char *chosen;

/* It runs as the library is loaded, before the program can change its folder or its environment. */
__attribute__((constructor)) static void choose(void)
{
    bool has_v3 = false, has_v4 = false;
#ifdef __x86_64__
    /* These also ask whether the system saves the registers. */
    __builtin_cpu_init();
    has_v3 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && __builtin_cpu_supports("bmi2");
    has_v4 = has_v3 && __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq");
#endif
    const struct { const char *name; bool runs; } builds[] = {{"x86-64-v4", has_v4}, {"x86-64-v3", has_v3}, {"baseline", true}};
    const char *asked = getenv("HPSPARSE_INSTRUCTION_SET");
    snprintf(wanted, sizeof wanted, "%s", asked ? asked : "");

    Dl_info self;
    char folder[PATH_MAX];
    if (!dladdr(&chosen, &self) || !realpath(self.dli_fname, folder)) {
        return;
    }

    *strrchr(folder, '/') = '\0';
    for (size_t i = 0; i < sizeof builds / sizeof *builds && !chosen; i++) {
        snprintf(path, sizeof path, "%s/libhpsparse-%s.so", folder, builds[i].name);
        if (builds[i].runs && (!*wanted || strcmp(wanted, builds[i].name) == 0) && access(path, F_OK) == 0) {
            chosen = builds[i].name;
        }
    }
}

const char *hpsparse_instruction_set(void)
{
    if (!chosen && *wanted) {
        fail("HPSPARSE_INSTRUCTION_SET is %s; it must be one of x86-64-v4, x86-64-v3 and baseline that was built and that this processor "
             "runs.", wanted);
    } else if (!chosen) {
        fail("No libhpsparse-*.so for this processor lies beside libhpsparse.so.");
    }

    return chosen;
}

const char *chosen_path(void)
{
    return hpsparse_instruction_set() ? path : NULL;
}
