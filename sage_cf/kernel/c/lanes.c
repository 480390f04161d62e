/* The portable lanes, and the choice among the three kinds. */
#define WIDTH 2
#include "lanes_body.h"

void lanes_flag(const lane_model *model, const box *b, const shortlist *given, int width,
                unsigned char *flags)
{
    if (width == 8)
        lanes_flag_avx512(model, b, given, flags);
    else if (width == 4)
        lanes_flag_avx2(model, b, given, flags);
    else
        flag_by_genus(model, b, given, flags);
}
