#define BOOST_DISABLE_ASSERTS
#include "experiments/peers/boost_rules.h"

#include <boost/math/quadrature/exp_sinh.hpp>
#include <boost/math/quadrature/gauss_kronrod.hpp>
#include <boost/math/quadrature/ooura_fourier_integrals.hpp>
#include <boost/math/quadrature/sinh_sinh.hpp>
#include <boost/math/quadrature/tanh_sinh.hpp>
#include <complex>
#include <map>

namespace {
namespace rules = boost::math::quadrature;

template <unsigned points, class Function>
auto by_kronrod(const boost_call &call, const Function &f, double *error, double *mass = nullptr) {
    return rules::gauss_kronrod<double, points>::integrate(f, call.from, call.to, call.depth,
                                                           call.tolerance, error, mass);
}

// Boost's error is that over a length of 2, whatever the range. So the variable is scaled to that.
template <class Function>
auto by_scaled_kronrod(boost_call call, const Function &f, double *error, double *mass) {
    const double unit = std::isinf(call.to) ? 1 : (call.to - call.from) / 2;
    call.from /= unit;
    call.to /= unit;
    return by_kronrod<31>(
        call, [&](double u) { return unit * f(unit * u); }, error, mass);
}

template <class Function>
auto by_double_exponential(const boost_call &call, const Function &f, double *error,
                           double *mass = nullptr) {
    thread_local rules::tanh_sinh<double> finite;
    thread_local rules::exp_sinh<double> half_line;
    thread_local rules::sinh_sinh<double> line;
    if (std::isinf(call.from) && std::isinf(call.to))
        return line.integrate(f, call.tolerance, error, mass);
    if (std::isinf(call.from) || std::isinf(call.to))
        return half_line.integrate(f, call.from, call.to, call.tolerance, error, mass);
    const auto value = finite.integrate(f, call.from, call.to, call.tolerance, error, mass);
    *error *= (call.to - call.from) / 2; // Boost gives that over [-1, 1]
    return value;
}

// A rule is made for one tolerance, and gives a relative error. Its first level only ever rises,
// and is private. So this file is compiled without access control, or results would depend on their
// order.
template <class Rule, class Function>
double by_ooura(const boost_call &call, const Function &f, double *error) {
    thread_local std::map<double, Rule> made;
    Rule &rule = made.try_emplace(call.tolerance, call.tolerance).first->second;
    if (!call.resumes)
        rule.impl_->starting_level_ = 0;
    const auto [value, relative] = rule.integrate(f, call.w);
    *error = std::fabs(value * relative);
    return value;
}

template <class Function> double by_rule(const boost_call &call, const Function &f, double *error) {
    if (call.rule == BOOST_DOUBLE_EXPONENTIAL)
        return by_double_exponential(call, f, error);
    if (call.rule == BOOST_OOURA_COSINE)
        return by_ooura<rules::ooura_fourier_cos<double>>(call, f, error);
    if (call.rule == BOOST_OOURA_SINE)
        return by_ooura<rules::ooura_fourier_sin<double>>(call, f, error);
    return call.points == 15   ? by_kronrod<15>(call, f, error)
           : call.points == 21 ? by_kronrod<21>(call, f, error)
           : call.points == 31 ? by_kronrod<31>(call, f, error)
           : call.points == 41 ? by_kronrod<41>(call, f, error)
           : call.points == 51 ? by_kronrod<51>(call, f, error)
                               : by_kronrod<61>(call, f, error);
}
} // namespace

double boost_real(const boost_call *call, double (*f)(double, void *), void *data, double *error) {
    const auto at = [=](double x) { return f(x, data); };
    try {
        return by_rule(*call, at, error);
    } catch (const std::exception &) {
        return *error = NAN;
    }
}

oq_complex boost_complex(const boost_call *call, oq_complex (*f)(double, void *), void *data,
                         double *error, double *mass) {
    const auto at = [=](double x) {
        const oq_complex value = f(x, data);
        return std::complex<double>(value.re, value.im);
    };
    try {
        const std::complex<double> value = call->rule == BOOST_KRONROD
                                               ? by_scaled_kronrod(*call, at, error, mass)
                                               : by_double_exponential(*call, at, error, mass);
        return {value.real(), value.imag()};
    } catch (const std::exception &) {
        return {*error = NAN, NAN};
    }
}
