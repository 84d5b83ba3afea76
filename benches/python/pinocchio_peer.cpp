// Times one of Pinocchio's algorithms in a C++ loop. Usage: peer URDF TIP ALGORITHM < states
// Each state is q, v and a (or the torques). Prints nanoseconds per call, then every result.

#include <chrono>
#include <cstdio>
#include <iostream>
#include <string>
#include <vector>

#include <pinocchio/algorithm/aba.hpp>
#include <pinocchio/algorithm/crba.hpp>
#include <pinocchio/algorithm/frames.hpp>
#include <pinocchio/algorithm/kinematics.hpp>
#include <pinocchio/algorithm/rnea.hpp>
#include <pinocchio/parsers/urdf.hpp>

using namespace pinocchio;
using Clock = std::chrono::steady_clock;

struct State {
    Eigen::VectorXd q, v, a;
};

template <class Call> double best(const std::vector<State> &states, Call call) {
    double least = 1e300;
    for (auto end = Clock::now() + std::chrono::milliseconds(900); Clock::now() < end;) {
        auto start = Clock::now();
        for (const State &state : states) {
            call(state);
            asm volatile("" ::: "memory");
        }
        least = std::min(least, std::chrono::duration<double, std::nano>(Clock::now() - start).count());
    }
    return least / states.size();
}

template <class Call, class Result>
void report(const std::vector<State> &states, double time, Call call, Result result) {
    std::printf("%.17g\n", time);
    for (const State &state : states) {
        call(state);
        const Eigen::MatrixXd matrix = result();
        for (int row = 0; row < matrix.rows(); ++row)
            for (int column = 0; column < matrix.cols(); ++column)
                std::printf("%.17g\n", matrix(row, column));
    }
}

int main(int count, char **arguments) {
    if (count != 4) return 2;
    Model model;
    pinocchio::urdf::buildModel(std::string(arguments[1]), model);
    Data data(model);
    const FrameIndex tip = model.getFrameId(arguments[2]);
    const std::string algorithm = arguments[3];

    std::vector<State> states;
    for (Eigen::VectorXd row(3 * model.nv);;) {
        for (double &value : row) std::cin >> value;
        if (!std::cin) break;
        states.push_back({row.head(model.nv), row.segment(model.nv, model.nv), row.tail(model.nv)});
    }

    if (algorithm == "fk") {
        auto call = [&](const State &s) {
            forwardKinematics(model, data, s.q);
            updateFramePlacement(model, data, tip);
        };
        report(states, best(states, call), call, [&] { return data.oMf[tip].toHomogeneousMatrix(); });
    } else if (algorithm == "jacobian") {
        Data::Matrix6x jacobian = Data::Matrix6x::Zero(6, model.nv);
        auto call = [&](const State &s) {
            computeFrameJacobian(model, data, s.q, tip, LOCAL_WORLD_ALIGNED, jacobian);
        };
        report(states, best(states, call), call, [&] { return jacobian.transpose(); });
    } else if (algorithm == "rnea") {
        auto call = [&](const State &s) { rnea(model, data, s.q, s.v, s.a); };
        report(states, best(states, call), call, [&] { return data.tau; });
    } else if (algorithm == "crba") {
        // Both conventions give the same result, so the faster one counts.
        auto local = [&](const State &s) { crba(model, data, s.q, Convention::LOCAL); };
        auto world = [&](const State &s) { crba(model, data, s.q, Convention::WORLD); };
        report(states, std::min(best(states, local), best(states, world)), local,
               [&] { return Eigen::MatrixXd(data.M.selfadjointView<Eigen::Upper>()); });
    } else if (algorithm == "aba") {
        auto local = [&](const State &s) { aba(model, data, s.q, s.v, s.a, Convention::LOCAL); };
        auto world = [&](const State &s) { aba(model, data, s.q, s.v, s.a, Convention::WORLD); };
        report(states, std::min(best(states, local), best(states, world)), local, [&] { return data.ddq; });
    } else {
        return 2;
    }
}
