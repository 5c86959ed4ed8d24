#include "runtime/call.hpp"

#include <gmp.h>

#include <algorithm>
#include <cstdlib>
#include <exception>
#include <new>
#include <utility>

namespace ehrhart {
namespace {

thread_local Call* current = nullptr;

// Sage passes GMP's allocation through cysignals, whose bookkeeping is not thread-safe. So a
// thread inside the kernel uses malloc directly, and all other code keeps the functions it had.
void* (*outer_allocate)(size_t) = nullptr;
void* (*outer_reallocate)(void*, size_t, size_t) = nullptr;
void (*outer_free)(void*, size_t) = nullptr;

// GMP cannot be told that memory has run out, so an exception is thrown through it. That leaks its
// scratch space. It can also leave the integer being written with limbs that are not its own,
// because a product frees its old limbs, or takes over the size of the new ones, before it
// allocates. Those are the block that was freed last, or the static limb of a fresh integer.
const void* static_limb = nullptr;

void* checked(Call& call, void* block) {
    call.out_of_memory = !block;
    if (!block) throw std::bad_alloc();
    call.freed_last = nullptr;
    return block;
}

// Most integers are short. They all get blocks of one size, so that they grow in place, and a
// call keeps some freed ones in a list.
constexpr size_t kShortBlock = 56;
constexpr int kMostSpareBlocks = 1024;

void* allocate(size_t size) {
    Call* call = current;
    if (!call) return outer_allocate(size);
    if (size > kShortBlock || !call->spare)
        return checked(*call, std::malloc(std::max(size, kShortBlock)));
    --call->spare_count;
    return checked(*call, std::exchange(call->spare, *static_cast<void**>(call->spare)));
}

void* reallocate(void* block, size_t old_size, size_t size) {
    Call* call = current;
    if (!call) return outer_reallocate(block, old_size, size);
    if (std::max(old_size, size) <= kShortBlock) return block;
    return checked(*call, std::realloc(block, std::max(size, kShortBlock)));
}

void release(void* block, size_t size) {
    Call* call = current;
    if (!call) return outer_free(block, size);
    if (block == static_limb || block == call->freed_last) return;
    if (!call->out_of_memory) call->freed_last = block;
    if (size > kShortBlock || call->spare_count == kMostSpareBlocks) return std::free(block);
    ++call->spare_count;
    *static_cast<void**>(block) = std::exchange(call->spare, block);
}

}  // namespace

void initialise() {
    if (outer_allocate) return;
    mpz_t fresh;
    mpz_init(fresh);
    if (fresh->_mp_alloc == 0) static_limb = fresh->_mp_d;
    mpz_clear(fresh);
    mp_get_memory_functions(&outer_allocate, &outer_reallocate, &outer_free);
    mp_set_memory_functions(allocate, reallocate, release);
}

Call::Call(Stop stop)
    : stop_(stop), outer_(current), last_asked_(std::chrono::steady_clock::now()) {
    // A thread's record of exceptions is allocated on first use, and aborts if that fails.
    [[maybe_unused]] const volatile int unwinding = std::uncaught_exceptions();
    current = this;
}

Call::~Call() {
    while (spare) std::free(std::exchange(spare, *static_cast<void**>(spare)));
    current = outer_;
}

void Call::tick(long nanoseconds) {
    Call* call = current;
    call->unchecked_ += nanoseconds;
    if (call->unchecked_ > 500'000) call->check();
}

void Call::check() {
    unchecked_ = 0;
    const auto now = std::chrono::steady_clock::now();
    if (!stop_.requested || now - last_asked_ < std::chrono::milliseconds(40)) return;
    last_asked_ = now;
    current = nullptr;  // the callback runs Python, which may use GMP
    const bool requested = stop_.requested(stop_.context);
    current = this;
    if (requested) throw Interrupted();
}

}  // namespace ehrhart
