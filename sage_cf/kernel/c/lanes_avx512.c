#define WIDTH 8
#ifdef __x86_64__
#define TARGET __attribute__((target("avx512f")))
#endif
#include "lanes_body.h"

TARGET void lanes_flag_avx512(const lane_model *model, const box *b, const shortlist *given,
                              unsigned char *flags)
{
    flag_by_genus(model, b, given, flags);
}
