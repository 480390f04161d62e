/* The portable lanes, and the choice among the three kinds. */
#define WIDTH 2
#include "lanes_body.h"

int lanes_widest(void)
{
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx512f"))
        return 8;
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return 4;
#endif
    return WIDTH;
}

void lanes_flag(const lane_model *model, const box *b, uint64_t start, int count, int width,
                unsigned char *flags)
{
    if (width == 8)
        lanes_flag_avx512(model, b, start, count, flags);
    else if (width == 4)
        lanes_flag_avx2(model, b, start, count, flags);
    else
        flag_by_genus(model, b, start, count, flags);
}
