#include "batch.h"

#ifdef __x86_64__
#include <immintrin.h>

#define WIDTH 4
#define TARGET __attribute__((target("avx2,fma")))
#define fused _mm256_fmadd_pd
#define has_zero(a) _mm256_movemask_pd(_mm256_cmp_pd(a, _mm256_setzero_pd(), _CMP_EQ_OQ))
#include "batch_doubles.h"

#define BATCH_STEP batch_step_avx2
#include "batch_body.h"
#endif
