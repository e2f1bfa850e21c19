#ifndef BT_CPU_H
#define BT_CPU_H

#include <batten/options.h>
#include <stdbool.h>

/* Whether the CPU has a vector kernel's instructions and the OS saves its registers. */
bool bt_cpu_runs(batten_kernel kernel);

#endif
