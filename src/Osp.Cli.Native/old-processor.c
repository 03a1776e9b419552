// The native code needs x86-64-v3. On an older processor its runtime would refuse to start, so this hands over before that.
#include <limits.h>
#include <string.h>
#include <unistd.h>

__attribute__((constructor(101))) static void hand_over_on_an_old_processor(int count, char **arguments)
{
    static const char suffix[] = "-managed";
    char path[PATH_MAX + sizeof suffix];
    (void)count;
    __builtin_cpu_init();
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("fma"))
        return;
    ssize_t length = readlink("/proc/self/exe", path, PATH_MAX);
    if (length <= 0)
        return;
    memcpy(path + length, suffix, sizeof suffix);
    execv(path, arguments);
}
