#include "harness/running/core_share.hpp"

#include <sys/mman.h>

#include <new>

namespace nsverify {
namespace {

const std::atomic<int>* adopted_cores = nullptr;

std::atomic<int>* shared_counter() {
  void* memory =
      mmap(nullptr, sizeof(std::atomic<int>), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw std::bad_alloc();
  return new (memory) std::atomic<int>(1);
}

}  // namespace

CoreShare::CoreShare() : cores_(shared_counter()) {}

CoreShare::~CoreShare() {
  munmap(cores_, sizeof *cores_);
}

void CoreShare::adopt() const {
  adopted_cores = cores_;
}

int cores_of_this_process() {
  return adopted_cores != nullptr ? adopted_cores->load() : 1;
}

}  // namespace nsverify
