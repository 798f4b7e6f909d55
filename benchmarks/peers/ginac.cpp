// Reads two matrices, and prints the seconds that their expanded determinants take and the terms of the second.
#include <chrono>
#include <ginac/ginac.h>
#include <iostream>

int main() {
    GiNaC::parser read;
    unsigned size;
    std::string entry;
    std::cin >> size >> entry;  // The second field lists the variables, which the parser finds for itself.
    GiNaC::matrix matrices[] = {{size, size}, {size, size}};
    for (auto& matrix : matrices)
        for (unsigned i = 0; i < size * size && std::cin >> entry; i++) matrix(i / size, i % size) = read(entry);

    auto start = std::chrono::steady_clock::now();
    GiNaC::ex result;
    for (auto& matrix : matrices) result = matrix.determinant(GiNaC::determinant_algo::laplace).expand();
    std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
    std::cout << time.count() << " " << result.nops() << "\n";
}
