// Runs before the runtime of the native x86-64 build, which would abort on a CPU below the CPU_LEVEL that it is for.
// On such a CPU it starts the portable build that is published beside this program.
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int __real_main(int count, char **arguments);

static void start_portable_build(int count, char **arguments)
{
    static const char portable[] = "/portable/omk.dll";
    static char path[PATH_MAX + sizeof portable];
    char **command = calloc(count + 2, sizeof *command);
    if (!command || readlink("/proc/self/exe", path, PATH_MAX) <= 0)
        return;
    strcpy(strrchr(path, '/'), portable);
    command[0] = "dotnet";
    command[1] = path;
    memcpy(command + 2, arguments + 1, (count - 1) * sizeof *command);
    if (access(path, R_OK) == 0)
        execvp(command[0], command);
}

static int cpu_level(void)
{
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma") || !__builtin_cpu_supports("bmi2"))
        return 2;
    return __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512cd") && __builtin_cpu_supports("avx512dq")
        && __builtin_cpu_supports("avx512vl") ? 4 : 3;
}

int __wrap_main(int count, char **arguments)
{
    if (cpu_level() >= CPU_LEVEL)
        return __real_main(count, arguments);
    start_portable_build(count, arguments);
    fprintf(stderr, "omk: this CPU has no %s, so omk needs its folder 'portable' beside it, and 'dotnet' on PATH\n",
        CPU_LEVEL == 4 ? "AVX-512" : "AVX2");
    return 1;
}
