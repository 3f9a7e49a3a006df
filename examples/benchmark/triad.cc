// Prints one core's memory bandwidth in bytes per second, from a = b + s c on arrays far larger than a cache.
// An element counts as 24 bytes: two reads and a write.
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <vector>

int main() {
  constexpr std::size_t size = 40'000'000;
  std::vector<double> a(size, 0);
  std::vector<double> b(size, 1);
  const std::vector<double> c(size, 2);
  double best = 0;
  for (int pass = 0; pass < 10; ++pass) {
    const auto started = std::chrono::steady_clock::now();
    for (std::size_t index = 0; index < size; ++index) a[index] = b[index] + 0.5 * c[index];
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - started;
    best = std::max(best, 3 * sizeof(double) * size / taken.count());
    a.swap(b);
  }
  std::printf("%g\n", best);
  // Using the result keeps the compiler from dropping the loop.
  return std::all_of(b.begin(), b.end(), [](double value) { return value == 11; }) ? 0 : 1;
}
