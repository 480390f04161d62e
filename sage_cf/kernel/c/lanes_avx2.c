#define WIDTH 4
#ifdef __x86_64__
#define TARGET __attribute__((target("avx2,fma")))
#endif
#include "lanes_body.h"

TARGET void lanes_flag_avx2(const lane_model *model, const box *b, const shortlist *given,
                            unsigned char *flags)
{
    flag_by_genus(model, b, given, flags);
}
