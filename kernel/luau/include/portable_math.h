// Sends every function whose last digit differs between systems to src/lib.rs, so the interpreter, the machine code
// and the compiler's constant folding all use the same one.
#pragma once

#include <cmath>
#include <math.h>

#define PORTABLE(name, arguments) \
    extern "C" double quadevs_##name arguments; \
    namespace std { using ::quadevs_##name; }

PORTABLE(acos, (double))
PORTABLE(asin, (double))
PORTABLE(atan, (double))
PORTABLE(cos, (double))
PORTABLE(cosh, (double))
PORTABLE(exp, (double))
PORTABLE(log, (double))
PORTABLE(log10, (double))
PORTABLE(log2, (double))
PORTABLE(sin, (double))
PORTABLE(sinh, (double))
PORTABLE(tan, (double))
PORTABLE(tanh, (double))
PORTABLE(atan2, (double, double))
PORTABLE(pow, (double, double))
#undef PORTABLE

#define acos quadevs_acos
#define asin quadevs_asin
#define atan quadevs_atan
#define cos quadevs_cos
#define cosh quadevs_cosh
#define exp quadevs_exp
#define log quadevs_log
#define log10 quadevs_log10
#define log2 quadevs_log2
#define sin quadevs_sin
#define sinh quadevs_sinh
#define tan quadevs_tan
#define tanh quadevs_tanh
#define atan2 quadevs_atan2
#define pow quadevs_pow
