// Times one of Orocos KDL's solvers on a chain. tools/peers/kdl/kdl.go writes the input and reads
// the output.
//
// In:  TASK ROUNDS SEGMENTS PROBLEMS, then a line for each segment, then one for each problem.
// Out: a line for each problem's answer, then the least nanoseconds a problem over the rounds.
#include <time.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <iostream>
#include <kdl/chainfksolverpos_recursive.hpp>
#include <kdl/chainidsolver_recursive_newton_euler.hpp>
#include <kdl/chainiksolverpos_lma.hpp>
#include <kdl/chainjnttojacsolver.hpp>
#include <string>
#include <vector>

namespace {

double number() {
  double x = 0;
  std::cin >> x;
  return x;
}

KDL::Vector vector() {
  const double x = number(), y = number(), z = number();
  return {x, y, z};
}

KDL::Frame frame() {
  const KDL::Vector p = vector(), x = vector(), y = vector(), z = vector();
  return {KDL::Rotation(x, y, z), p};
}

KDL::JntArray joints(unsigned count) {
  KDL::JntArray q(count);
  for (unsigned i = 0; i < count; i++) q(i) = number();
  return q;
}

// A segment for each URDF joint, fixed ones too, as ROS's kdl_parser makes them.
KDL::Segment segment() {
  const double type = number();
  const KDL::Frame origin = frame();
  const KDL::Vector axis = origin.M * vector();
  const double mass = number();
  const KDL::Vector center = vector(), moments = vector(), products = vector();
  const KDL::RotationalInertia tensor(moments.x(), moments.y(), moments.z(), products.x(), products.y(), products.z());
  const KDL::Joint joint = type == 0 ? KDL::Joint(KDL::Joint::Fixed)
                                     : KDL::Joint(origin.p, axis, type == 1 ? KDL::Joint::RotAxis : KDL::Joint::TransAxis);
  return KDL::Segment(joint, origin, KDL::RigidBodyInertia(mass, center, tensor));
}

void print(const double* values, long count) {
  for (long i = 0; i < count; i++) std::printf("%.17g ", values[i]);
}

double cpuNanos() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return now.tv_sec * 1e9 + now.tv_nsec;
}

template <class Solve, class Print>
void measure(int rounds, int problems, Solve solve, Print answer) {
  for (int i = 0; i < problems; i++) {
    solve(i);
    answer();
    std::printf("\n");
  }
  double least = INFINITY;
  for (int round = 0; round < rounds; round++) {
    const double start = cpuNanos();
    for (int i = 0; i < problems; i++) solve(i);
    least = std::min(least, cpuNanos() - start);
  }
  std::printf("%.17g\n", least / problems);
}

}  // namespace

int main() {
  std::string task;
  int rounds = 0, segments = 0, problems = 0;
  std::cin >> task >> rounds >> segments >> problems;
  KDL::Chain chain;
  for (int i = 0; i < segments; i++) chain.addSegment(segment());
  const unsigned n = chain.getNrOfJoints();
  std::vector<KDL::JntArray> q, qd, qdd;
  std::vector<KDL::Frame> goals;
  for (int i = 0; i < problems; i++) {
    q.push_back(joints(n));
    if (task == "torques") {
      qd.push_back(joints(n));
      qdd.push_back(joints(n));
    } else if (task == "lma") {
      goals.push_back(frame());
    }
  }
  if (!std::cin || problems < 1) {
    std::cerr << "the input is incomplete\n";
    return 2;
  }

  KDL::JntArray result(n);
  const auto printResult = [&] { print(result.data.data(), n); };
  if (task == "pose") {
    KDL::ChainFkSolverPos_recursive solver(chain);
    KDL::Frame tip;
    measure(rounds, problems, [&](int i) { solver.JntToCart(q[i], tip); }, [&] {
      print(tip.p.data, 3);
      print(tip.M.Inverse().data, 9);
    });
  } else if (task == "jacobian") {
    KDL::ChainJntToJacSolver solver(chain);
    KDL::Jacobian jacobian(n);
    measure(rounds, problems, [&](int i) { solver.JntToJac(q[i], jacobian); }, [&] { print(jacobian.data.data(), 6L * n); });
  } else if (task == "torques") {
    KDL::ChainIdSolver_RNE solver(chain, KDL::Vector(0, 0, -9.81));
    const KDL::Wrenches none(segments, KDL::Wrench::Zero());
    measure(rounds, problems, [&](int i) { solver.CartToJnt(q[i], qd[i], qdd[i], none, result); }, printResult);
  } else if (task == "lma") {
    // With its default weights, LMA reports success on poses whose rotation misses the tolerance.
    KDL::ChainIkSolverPos_LMA solver(chain, Eigen::Matrix<double, 6, 1>::Ones());
    measure(rounds, problems, [&](int i) { solver.CartToJnt(q[i], goals[i], result); }, printResult);
  } else {
    std::cerr << "there is no task " << task << "\n";
    return 2;
  }
}
