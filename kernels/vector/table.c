#include "vector.h"

const bt_kernels BT_FOR_ISA(bt_kernels) = {
    .locate = BT_FOR_ISA(bt_locate),
    .triangle = BT_FOR_ISA(bt_triangle),
    .derivative = BT_FOR_ISA(bt_derivative),
    .horner = {BT_JOIN(BT_FOR_ISA(bt_horner), f64), BT_JOIN(BT_FOR_ISA(bt_horner), f32)},
    .reciprocals = BT_FOR_ISA(bt_reciprocals),
    .prepare = BT_FOR_ISA(bt_prepare),
};
