#include "runtime/interrupts.hpp"

#include <dlfcn.h>
#include <pthread.h>
#include <signal.h>
#include <sys/time.h>
#include <unistd.h>
#ifdef __linux__
#include <link.h>
#include <ucontext.h>
#endif

#include <atomic>
#include <cerrno>
#include <cstdint>
#include <ctime>
#include <initializer_list>

namespace ehrhart::interrupts {
namespace {

using Handler = void (*)(int);
using Action = void (*)(int, siginfo_t*, void*);

// The processor time after which an exception that has not ended the call is raised again.
constexpr long kGraceMicroseconds = 100'000;
// A signal that finds a sig_on() block running tries again this soon, and jumps after so many
// tries.
constexpr long kRetryMicroseconds = 2'000;
constexpr int kTries = 30;
// For so long after an interrupted call, another thread may still be about to handle an echo.
constexpr std::int64_t kEchoMilliseconds = 1'000;

Cysignals* cysignals = nullptr;
void (*wake)() = nullptr;
Handler jump = nullptr;  // the handler of cysignals, which jumps out of a sig_on() block

pthread_t owner;
std::atomic<bool> active{false}, timing{false}, jumping{false}, woken{false};
std::atomic<int> signal_arrived{0}, holds{0}, tries{0};
std::atomic<std::int64_t> echoes_end{0};
bool has_alarm = false;
struct sigaction outer_interrupt, outer_alarm, outer_tick;
itimerval outer_timer;

#if defined(__linux__) && (defined(__x86_64__) || defined(__aarch64__))
std::uintptr_t allocator_begin = 0, allocator_size = 0;  // the code of the library with malloc

void find_allocator() {
    const auto visit = [](dl_phdr_info* library, size_t, void* function) {
        for (int i = 0; i < library->dlpi_phnum; ++i) {
            const auto& segment = library->dlpi_phdr[i];
            const std::uintptr_t begin = library->dlpi_addr + segment.p_vaddr;
            if (segment.p_type == PT_LOAD &&
                reinterpret_cast<std::uintptr_t>(function) - begin < segment.p_memsz) {
                allocator_begin = begin, allocator_size = segment.p_memsz;
            }
        }
        return 0;
    };
    // The address of malloc itself may be that of a stub in the program.
    if (!allocator_size) dl_iterate_phdr(visit, dlsym(RTLD_NEXT, "malloc"));
}

// FLINT calls malloc without telling cysignals, and a jump from there leaves the heap locked.
bool in_allocator(const void* context) {
    const mcontext_t& registers = static_cast<const ucontext_t*>(context)->uc_mcontext;
#ifdef __x86_64__
    const std::uintptr_t place = registers.gregs[REG_RIP];
#else
    const std::uintptr_t place = registers.pc;
#endif
    return place - allocator_begin < allocator_size;
}
#else
void find_allocator() {}
bool in_allocator(const void*) { return false; }
#endif

bool on_owner() { return active && pthread_equal(pthread_self(), owner); }

bool is_cysignals(Handler handler) {
    Dl_info code, data;
    if (!jump && dladdr(reinterpret_cast<void*>(handler), &code) && dladdr(cysignals, &data) &&
        code.dli_fbase == data.dli_fbase) {
        jump = handler;
    }
    return jump && handler == jump;
}

void install(int number, Action handler, int flags, struct sigaction* outer) {
    struct sigaction action = {};
    action.sa_sigaction = handler;
    action.sa_flags = flags | SA_SIGINFO;
    sigemptyset(&action.sa_mask);
    for (int other : {SIGINT, SIGALRM, SIGVTALRM}) sigaddset(&action.sa_mask, other);
    sigaction(number, &action, outer);
}

void tick_after(long microseconds, itimerval* outer = nullptr) {
    itimerval timer = {};
    timer.it_interval.tv_usec = kGraceMicroseconds;
    timer.it_value.tv_usec = microseconds;
    setitimer(ITIMER_VIRTUAL, &timer, outer);
}

// The call still runs: it is in one long computation, or something has swallowed the exception.
void on_tick(int, siginfo_t*, void* context) {
    if (!timing || holds) return;
    if (!on_owner()) {
        pthread_kill(owner, SIGVTALRM);
    } else if (jump && cysignals->depth > 0 && tries >= kTries) {
        if (in_allocator(context)) return tick_after(kRetryMicroseconds);
        jumping = true;
        jump(signal_arrived);
    } else {
        // Compiled code that never returns to Python finds this at its next sig_check().
        if (woken && cysignals->depth == 0) cysignals->pending = signal_arrived;
        post();
    }
}

void start_timer() {
    if (timing.exchange(true)) return;
    install(SIGVTALRM, on_tick, SA_RESTART, &outer_tick);
    tick_after(kGraceMicroseconds, &outer_timer);
}

void stop_timer() {
    if (!timing.exchange(false)) return;
    const itimerval never = {};
    setitimer(ITIMER_VIRTUAL, &never, nullptr);
    signal(SIGVTALRM, SIG_IGN);  // discards a tick that is pending
    sigaction(SIGVTALRM, &outer_tick, nullptr);
    setitimer(ITIMER_VIRTUAL, &outer_timer, nullptr);
}

std::int64_t milliseconds() {
    timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * std::int64_t{1'000} + now.tv_nsec / 1'000'000;
}

// When sig_on() raises a pending signal, cysignals frees its previous exception, and sends the
// process an echo of the signal for each integer that dies with that. The owner blocks the signal
// at that moment, so other threads get the echoes.
void on_signal(int number, siginfo_t* origin, void*) {
    const int error = errno;
    const bool from_within = origin->si_code == SI_USER && origin->si_pid == getpid();
    if (!pthread_equal(pthread_self(), owner)) {
        const bool echo = from_within && (signal_arrived || milliseconds() < echoes_end);
        if (!echo) pthread_kill(owner, number);
    } else if (jumping && cysignals->depth > 0) {
        jump(number);  // PARI put the jump off, and has sent the signal again
    } else if (!from_within || !signal_arrived) {
        const bool repeated = signal_arrived.exchange(number) != 0;
        if (!holds || repeated) post();
    }
    errno = error;
}

}  // namespace

void connect(Cysignals* state, void (*wake_python)()) {
    cysignals = state, wake = wake_python;
    find_allocator();
}

bool is_taken_over() { return active; }

void take_over() {
    sigaction(SIGINT, nullptr, &outer_interrupt);
    sigaction(SIGALRM, nullptr, &outer_alarm);
    const Handler handler = outer_interrupt.sa_handler;
    if (handler == SIG_IGN || handler == SIG_DFL) return;
    is_cysignals(handler);
    has_alarm = is_cysignals(outer_alarm.sa_handler);
    owner = pthread_self();
    holds = 0, tries = 0, jumping = false, woken = false, active = true;
    install(SIGINT, on_signal, 0, nullptr);
    if (has_alarm) install(SIGALRM, on_signal, 0, nullptr);
}

int hand_back() {
    if (!active) return 0;
    holds = 1;
    sigaction(SIGINT, &outer_interrupt, nullptr);
    if (has_alarm) sigaction(SIGALRM, &outer_alarm, nullptr);
    stop_timer();
    active = false;
    if (signal_arrived) echoes_end = milliseconds() + kEchoMilliseconds;
    const int number = signal_arrived.exchange(0);
    if (number) cysignals->pending = 0;
    return number;
}

int arrived() { return signal_arrived; }

void post() {
    if (!signal_arrived || !on_owner()) return;
    start_timer();
    if (cysignals->depth > 0) {
        // In such a block, cysignals would send an echo after each allocation.
        ++tries;
        return tick_after(kRetryMicroseconds);
    }
    tries = 0, woken = true;
    wake();
}

int raise_now() {
    if (cysignals->depth > 0) return 0;  // the next tick tries again
    cysignals->pending = 0;
    return signal_arrived;
}

void hold() {
    if (!on_owner()) return;
    ++holds;
    if (signal_arrived) cysignals->pending = 0;
}

void release() {
    if (on_owner() && holds > 0) --holds;
    if (!holds) post();
}

}  // namespace ehrhart::interrupts
