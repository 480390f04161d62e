#include "batch.h"

#ifdef __x86_64__
#include <immintrin.h>

#define WIDTH 8
#define TARGET __attribute__((target("avx512f")))
#define fused _mm512_fmadd_pd
#define has_zero(a) _mm512_cmp_pd_mask(a, _mm512_setzero_pd(), _CMP_EQ_OQ)
#include "batch_doubles.h"

#define BATCH_STEP batch_step_avx512
#include "batch_body.h"
#endif
