#include "people/harmonics.h"

#include <array>
#include <cmath>

namespace mrfdpf
{

using Eigen::Index;

Eigen::VectorXcd
ListSlowHankels(int order, double x)
{
    constexpr double FAR = 12;
    constexpr int TERMS = 6;
    std::array<Complex, 2> first;
    if (x < FAR)
    {
        first = {Complex(::j0(x), -::y0(x)) * std::polar(1.0, x),
                 Complex(::j1(x), -::y1(x)) * std::polar(1.0, x)};
    }
    const double inverse = 1 / x;
    for (int n = 0; n <= std::min(order, 1) && x >= FAR; ++n)
    {
        // Abramowitz and Stegun's 9.2.8
        Complex term = Complex(1 - 2 * n, 1) * std::sqrt(inverse / PI);
        first[n] = term;
        for (int k = 1; k < TERMS; ++k)
        {
            term *= Complex(0, ((2 * k - 1) * (2 * k - 1) - 4 * n * n) / (8.0 * k) * inverse);
            first[n] += term;
        }
    }
    Eigen::VectorXcd values(order + 1);
    for (int n = 0; n <= order; ++n)
    {
        values[n] = n < 2 ? first[n] : 2 * (n - 1) * inverse * values[n - 1] - values[n - 2];
    }
    return values;
}

Eigen::VectorXcd
SpreadByAngle(const Eigen::VectorXcd& radial, const Point& direction)
{
    Eigen::VectorXcd harmonics(2 * radial.size() - 1);
    harmonics[0] = radial[0];
    Complex turn = std::sqrt(2.0);
    for (Index n = 1; n < radial.size(); ++n)
    {
        turn *= Complex(direction.x, direction.y);
        harmonics[2 * n - 1] = radial[n] * turn.real();
        harmonics[2 * n] = radial[n] * turn.imag();
    }
    return harmonics;
}

Eigen::VectorXcd
ExpandSource(int order, double wavenumber, const Point& offset)
{
    const double distance = offset.GetLength();
    const double x = wavenumber * distance;
    return SpreadByAngle(ListSlowHankels(order, x) * std::polar(0.25, -x - PI / 2),
                         offset * (1 / distance));
}

template <typename Scalar>
Eigen::MatrixX<Scalar>
Translate(const Eigen::VectorX<Scalar>& there, int newOrder, int oldOrder)
{
    constexpr float ROOT_OF_HALF = 0.70710678F;
    // Z_n cos(n a) and Z_n sin(n a), from the lowest negative order that occurs.
    const Index zero = newOrder;
    Eigen::VectorX<Scalar> cosines = Eigen::VectorX<Scalar>::Zero(2 * zero + oldOrder + 1);
    Eigen::VectorX<Scalar> sines = cosines;
    cosines[zero] = there[0];
    for (Index n = 1; n <= std::min<Index>(there.size() / 2, zero + oldOrder); ++n)
    {
        cosines[zero + n] = there[2 * n - 1] * ROOT_OF_HALF;
        sines[zero + n] = there[2 * n] * ROOT_OF_HALF;
        if (n <= zero)
        {
            const float parity = n % 2 == 0 ? 1 : -1;
            cosines[zero - n] = parity * cosines[zero + n];
            sines[zero - n] = -parity * sines[zero + n];
        }
    }
    Eigen::MatrixX<Scalar> matrix(CountHarmonics(newOrder), CountHarmonics(oldOrder));
    for (Index n = 0; n <= oldOrder; ++n)
    {
        const Index column = std::max<Index>(2 * n - 1, 0);
        for (Index l = 0; l <= newOrder; ++l)
        {
            const Index row = std::max<Index>(2 * l - 1, 0);
            const float parity = l % 2 == 0 ? 1 : -1;
            const Scalar cosineSum = parity * cosines[zero + n + l];
            const Scalar sineSum = parity * sines[zero + n + l];
            // At order 0 the cosine's entry comes last, and stands.
            matrix(2 * l, 2 * n) = cosines[zero + n - l] - cosineSum;
            matrix(2 * l, column) = sineSum - sines[zero + n - l];
            matrix(row, 2 * n) = sineSum + sines[zero + n - l];
            matrix(row, column) = cosines[zero + n - l] + cosineSum;
        }
    }
    matrix.row(0) *= ROOT_OF_HALF;
    matrix.col(0) *= ROOT_OF_HALF;
    return matrix;
}

template Eigen::MatrixXf Translate(const Eigen::VectorXf&, int, int);
template Eigen::MatrixXcf Translate(const Eigen::VectorXcf&, int, int);

} // namespace mrfdpf
