/* Splines that approximate data. */
#ifndef BATTEN_FIT_H
#define BATTEN_FIT_H

#endif
