/* Every build holds a .NET runtime, which does not survive a fork: its collector would wait for threads that the child does not have, and
 * walk stacks that the child has reused. So a child leaves the inherited copy alone, and loads another. */
#include "loader.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/sendfile.h>
#include <unistd.h>

/* The runtime's own setting for how much address space its heap reserves. */
#define HEAP_RANGE "DOTNET_GCRegionRange"
#define LEAST_ADDRESS_SPACE (256ul << 20)

static entry_points build;
static atomic_bool is_loaded;
static pthread_mutex_t loading = PTHREAD_MUTEX_INITIALIZER;

/* How many copies this process and its parents have loaded. A handle carries the number of its copy. */
static int copies;

static void forget_build(void)
{
    is_loaded = false;
    pthread_mutex_init(&loading, NULL);
}

__attribute__((constructor)) static void watch_for_forks(void)
{
    pthread_atfork(NULL, NULL, forget_build);
}

static void *open_library(const char *name)
{
    void *library = dlopen(name, RTLD_NOW | RTLD_LOCAL);
    if (!library) {
        fail("%s", dlerror());
    }

    return library;
}

/* dlopen gives the inherited copy for the same file, or for a name that it has seen. So this makes a new file, in memory, and a new name
 * with as many slashes as there are copies. */
static void *open_copy(const char *path)
{
    int source = open(path, O_RDONLY | O_CLOEXEC), copy = memfd_create("hpsparse", MFD_CLOEXEC);
    ssize_t sent = source < 0 || copy < 0 ? -1 : 1;
    while (sent > 0) {
        sent = sendfile(copy, source, NULL, INT_MAX);
    }

    void *library = NULL;
    if (sent < 0) {
        fail("%s could not be loaded again after a fork: %s.", path, strerror(errno));
    } else {
        char slashes[PATH_MAX], name[PATH_MAX];
        memset(slashes, '/', sizeof slashes);
        snprintf(name, sizeof name, "/proc/self/fd%.*s%d", copies % PATH_MAX, slashes, copy);
        library = open_library(name);
    }

    close(source);
    close(copy);
    return library;
}

/* Under a limit on address space, as `ulimit -v` sets, a runtime reserves half of the limit, and ends the process if it cannot. A child's
 * cannot, beside the inherited one. So where a quarter is taken, the range is half of what is left; otherwise it stays 0. */
static bool ration_address_space(unsigned long *range)
{
    struct rlimit limit;
    FILE *sizes = getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY ? fopen("/proc/self/statm", "re") : NULL;
    if (!sizes) {
        return true;
    }

    unsigned long pages, taken = fscanf(sizes, "%lu", &pages) == 1 ? pages * sysconf(_SC_PAGESIZE) : 0;
    fclose(sizes);
    if (taken + LEAST_ADDRESS_SPACE > limit.rlim_cur) {
        return fail("Too little is left of this process's limit on address space (ulimit -v) to start the library.");
    }

    *range = taken > limit.rlim_cur / 4 ? (limit.rlim_cur - taken) / 2 : 0;
    return true;
}

static void report(const char *error)
{
    fail("%s", error);
}

/* The first call of a build starts its runtime, which would have the whole program ignore broken pipes although it writes to none. */
static void start_runtime(void (*start)(int copy, void (*report)(const char *)), unsigned long range)
{
    char digits[32];
    snprintf(digits, sizeof digits, "%lx", range);
    bool sets_range = range > 0 && !getenv(HEAP_RANGE) && setenv(HEAP_RANGE, digits, 1) == 0;
    struct sigaction on_broken_pipe;
    sigaction(SIGPIPE, NULL, &on_broken_pipe);

    start(copies, report);

    sigaction(SIGPIPE, &on_broken_pipe, NULL);
    if (sets_range) {
        unsetenv(HEAP_RANGE);
    }
}

static bool load(void)
{
    const char *path = chosen_path();
    unsigned long range = 0;
    if (!path || !ration_address_space(&range)) {
        return false;
    }

    void *library = copies++ == 0 ? open_library(path) : open_copy(path);
    if (!library) {
        return false;
    }

    void *start = dlsym(library, "hpsparse_start");
    bool is_whole = start != NULL;
#define RESOLVE(name) is_whole &= (build.name = dlsym(library, "hpsparse_" #name)) != NULL;
    ENTRY_POINTS(RESOLVE)
    if (!is_whole) {
        return fail("%s is not of the same release as libhpsparse.so.", path);
    }

    start_runtime(start, range);
    return true;
}

const entry_points *loaded_build(void)
{
    return is_loaded ? &build : NULL;
}

const entry_points *load_build(void)
{
    if (!is_loaded) {
        pthread_mutex_lock(&loading);
        is_loaded = is_loaded || load();
        pthread_mutex_unlock(&loading);
    }

    return loaded_build();
}
