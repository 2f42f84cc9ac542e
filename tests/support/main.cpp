#include <gtest/gtest.h>

#include "dg/runtime.hpp"

int main(int argc, char** argv) {
  testing::InitGoogleTest(&argc, argv);
  const rankine::dg::Runtime runtime;
  return RUN_ALL_TESTS();
}
