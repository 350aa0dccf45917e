// The cores and memory at hand.
#pragma once

#include <string>

namespace nsverify {

/// Bytes that this program may use: the least of free memory, its control group's limit and `ulimit -v`,
/// as they were when first asked.
double available_memory();

/// The largest resident memory of this process since the last reset, in bytes.
double peak_memory();
void reset_peak_memory();

/// The bytes of data that this process has mapped, whether it has used them or not.
double mapped_data();

/// Readies the heap for a run of about so many bytes. They take no memory until they are used.
void reserve_heap(double bytes);

/// The cores that this process may run on, or its control group's quota of them, rounded up.
int available_cores();

/// Processor, cores, memory and system, in one line.
std::string describe_machine();

}  // namespace nsverify
