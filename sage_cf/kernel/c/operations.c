#include "operations.h"

const operations prime_field_operations = {OPERATIONS(OPERATION_VALUE)};
