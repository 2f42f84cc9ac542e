#pragma once
#include <cstdlib>
namespace rankine { inline double knob(const char* n, double d) { const char* v = std::getenv(n); return v ? std::atof(v) : d; } }
