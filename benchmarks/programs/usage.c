// Runs a command, and then prints its elapsed seconds, its CPU seconds and its peak resident kibibytes on a line of their own.
// GNU time counts in hundredths of a second, which is as long as some of the peers take.
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + time.tv_nsec / 1e9;
}

static double seconds(struct timeval time) { return time.tv_sec + time.tv_usec / 1e6; }

int main(int count, char **words) {
    if (count < 2)
        return fputs("usage PROGRAM ARGUMENT...\n", stderr), 2;
    double start = now();
    pid_t child = fork();
    if (child == 0)
        execv(words[1], words + 1);
    int status;
    struct rusage used;
    if (child <= 0 || wait4(child, &status, 0, &used) < 0)
        return perror(words[1]), 127;
    fprintf(stderr, "\n%f %f %ld\n", now() - start, seconds(used.ru_utime) + seconds(used.ru_stime), used.ru_maxrss);
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}
