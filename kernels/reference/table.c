#include "reference.h"

const bt_kernels bt_kernels_scalar = {
    .locate = bt_locate_reference,
};
