#include <gtest/gtest.h>

#include "dg/runtime.hpp"
#include "work_group.hpp"

int main(int argc, char** argv) {
  testing::InitGoogleTest(&argc, argv);
  const rankine::dg::Runtime runtime;
  rankine::kernels::gpu_style() = argc > 1 && std::string(argv[1]) == "--gpu-style";
  return RUN_ALL_TESTS();
}
