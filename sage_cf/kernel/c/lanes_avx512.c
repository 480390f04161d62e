#define WIDTH 8
#ifdef __x86_64__
#define TARGET __attribute__((target("avx512f")))
#endif
#include "lanes_body.h"

TARGET void lanes_flag_avx512(const lane_model *model, const box *b, uint64_t start, int count,
                              unsigned char *flags)
{
    flag_by_genus(model, b, start, count, flags);
}
