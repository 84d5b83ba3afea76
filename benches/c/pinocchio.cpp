// Serves every way that Pinocchio has to run one algorithm.
// Usage: pinocchio URDF ALGORITHM LINK...
// The task is the count of states, then q, v and a (or the torques) of each.

#include <cstdlib>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include <pinocchio/algorithm/aba.hpp>
#include <pinocchio/algorithm/crba.hpp>
#include <pinocchio/algorithm/frames.hpp>
#include <pinocchio/algorithm/jacobian.hpp>
#include <pinocchio/algorithm/kinematics.hpp>
#include <pinocchio/algorithm/rnea.hpp>
#include <pinocchio/parsers/urdf.hpp>

#include "serve.h"

using namespace pinocchio;

struct State {
    Eigen::VectorXd q, v, a;
};

static std::vector<State> states;
static std::map<std::string, std::function<void()>> variants;

// Prints the variant's results, row by row, and keeps its loop over the states for timing.
template <class Call, class Result> void offer(const char *name, Call call, Result result) {
    std::printf("%s\"%s\": [", variants.empty() ? "{" : ", ", name);
    const char *separator = "";
    for (const State &state : states) {
        call(state);
        const Eigen::MatrixXd matrix = result();
        for (int row = 0; row < matrix.rows(); ++row)
            for (int column = 0; column < matrix.cols(); ++column, separator = ",")
                std::printf("%s%.17g", separator, matrix(row, column));
    }
    std::printf("]");
    variants[name] = [call] {
        for (const State &state : states) {
            call(state);
            asm volatile("" ::: "memory");
        }
    };
}

int main(int count, char **arguments) {
    if (count < 4) return 2;
    Model model;
    pinocchio::urdf::buildModel(std::string(arguments[1]), model);
    Data data(model);
    const std::string algorithm = arguments[2];
    std::vector<FrameIndex> links;
    for (int k = 3; k < count; ++k) links.push_back(model.getFrameId(arguments[k], BODY));
    const FrameIndex tip = links.back();

    int state_count;
    if (std::scanf("%d", &state_count) != 1) return 2;
    for (Eigen::VectorXd row(3 * model.nv); state_count--;) {
        for (double &value : row)
            if (std::scanf("%lf", &value) != 1) return 2;
        states.push_back({row.head(model.nv), row.segment(model.nv, model.nv), row.tail(model.nv)});
    }

    Data::Matrix6x jacobian = Data::Matrix6x::Zero(6, model.nv);
    if (algorithm == "poses") {
        // framesForwardKinematics would also place a frame for each joint, which nobody asked for.
        auto place = [&](const State &s) {
            forwardKinematics(model, data, s.q);
            for (FrameIndex link : links) updateFramePlacement(model, data, link);
        };
        offer("frame by frame", place, [&] {
            Eigen::MatrixXd poses(4 * links.size(), 4);
            for (size_t k = 0; k < links.size(); ++k)
                poses.middleRows(4 * k, 4) = data.oMf[links[k]].toHomogeneousMatrix();
            return poses;
        });
    } else if (algorithm == "jacobian") {
        auto columns = [&] { return jacobian.transpose(); };
        offer("one frame", [&](const State &s) {
            computeFrameJacobian(model, data, s.q, tip, LOCAL_WORLD_ALIGNED, jacobian);
        }, columns);
        offer("all joints", [&](const State &s) {
            computeJointJacobians(model, data, s.q);
            getFrameJacobian(model, data, tip, LOCAL_WORLD_ALIGNED, jacobian);
        }, columns);
    } else if (algorithm == "rnea") {
        offer("local", [&](const State &s) { rnea(model, data, s.q, s.v, s.a); }, [&] { return data.tau; });
    } else if (algorithm == "crba") {
        auto matrix = [&] { return Eigen::MatrixXd(data.M.selfadjointView<Eigen::Upper>()); };
        offer("local", [&](const State &s) { crba(model, data, s.q, Convention::LOCAL); }, matrix);
        offer("world", [&](const State &s) { crba(model, data, s.q, Convention::WORLD); }, matrix);
    } else if (algorithm == "aba") {
        auto ddq = [&] { return data.ddq; };
        offer("local", [&](const State &s) { aba(model, data, s.q, s.v, s.a, Convention::LOCAL); }, ddq);
        offer("world", [&](const State &s) { aba(model, data, s.q, s.v, s.a, Convention::WORLD); }, ddq);
    } else {
        return 2;
    }
    std::printf("}\n");
    serve([](const char *variant, int calls) {
        for (const auto &work = variants.at(variant); calls--;) work();
    });
}
