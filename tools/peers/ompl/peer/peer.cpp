// Plans with OMPL's RRTConnect and a plain sphere checker. tools/peers/ompl/ompl.go writes the input
// and reads the output.
//
// In:  the planner's range, or 0 for its default. Then the joints' limits, the links, the spheres, the
//      pairs of spheres and the problems, each list after its length.
// Out: a line for each problem: microseconds to plan, microseconds to simplify, then the waypoints.
#include <ompl/base/spaces/RealVectorStateSpace.h>
#include <ompl/geometric/SimpleSetup.h>
#include <ompl/geometric/planners/rrt/RRTConnect.h>
#include <time.h>

#include <Eigen/Geometry>
#include <algorithm>
#include <cstdio>
#include <iostream>
#include <memory>
#include <utility>
#include <vector>

namespace {

namespace ob = ompl::base;
namespace og = ompl::geometric;
using Eigen::Isometry3d;
using Eigen::Vector3d;
using State = ob::RealVectorStateSpace::StateType;

constexpr double kResolution = 1.0 / 32;  // radians between checks, as VAMP has for these problems
constexpr double kMostSeconds = 60;

double number() {
  double x = 0;
  std::cin >> x;
  return x;
}

int integer() { return static_cast<int>(number()); }

Vector3d vector() {
  const double x = number(), y = number(), z = number();
  return {x, y, z};
}

Isometry3d pose() {
  Isometry3d p = Isometry3d::Identity();
  p.translation() = vector();
  for (int axis = 0; axis < 3; axis++) p.linear().col(axis) = vector();
  return p;
}

struct Link {
  int parent = integer();
  int joint = integer();  // the revolute joint that turns it, or -1
  Isometry3d origin = pose();
  Vector3d axis = vector();
};

struct Sphere {
  int link = integer();
  Vector3d center = vector();
  double radius = number();
};

struct Pair {
  int a = integer();
  int b = integer();
};

struct Obstacle {
  bool cylinder = integer() == 1;
  Isometry3d inverse = pose().inverse();
  Vector3d half = vector();

  bool touches(const Vector3d& center, double radius) const {
    Vector3d p = (inverse * center).cwiseAbs();
    if (cylinder) p = {p.head<2>().norm(), 0, p.z()};
    return (p - half).cwiseMax(0).squaredNorm() < radius * radius;
  }
};

template <class T>
std::vector<T> list() {
  return std::vector<T>(integer());
}

// Checker tests every sphere against every obstacle, then every pair, and stops at the first contact.
struct Checker {
  std::vector<Link> links = list<Link>();
  std::vector<Sphere> spheres = list<Sphere>();
  std::vector<Pair> pairs = list<Pair>();
  std::vector<Obstacle> obstacles;
  std::vector<Isometry3d> poses{links.size(), Isometry3d::Identity()};
  std::vector<Vector3d> centers{spheres.size(), Vector3d::Zero()};

  bool clear(const double* q) {
    for (size_t i = 1; i < links.size(); i++) {
      poses[i] = poses[links[i].parent] * links[i].origin;
      if (links[i].joint >= 0) poses[i].rotate(Eigen::AngleAxisd(q[links[i].joint], links[i].axis));
    }
    for (size_t i = spheres.size(); i-- > 0;) {  // from the hand, which is the likeliest to hit
      centers[i] = poses[spheres[i].link] * spheres[i].center;
      for (const Obstacle& obstacle : obstacles) {
        if (obstacle.touches(centers[i], spheres[i].radius)) return false;
      }
    }
    return std::none_of(pairs.begin(), pairs.end(), [&](const Pair& p) {
      const double reach = spheres[p.a].radius + spheres[p.b].radius;
      return (centers[p.a] - centers[p.b]).squaredNorm() < reach * reach;
    });
  }
};

double cpuMicros() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return now.tv_sec * 1e6 + now.tv_nsec / 1e3;
}

void solve(const ob::StateSpacePtr& space, double range, Checker& checker) {
  const unsigned joints = space->getDimension();
  ob::ScopedState<> start(space), goal(space);
  for (unsigned i = 0; i < joints; i++) start[i] = number();
  for (unsigned i = 0; i < joints; i++) goal[i] = number();
  checker.obstacles = list<Obstacle>();

  og::SimpleSetup setup(space);
  setup.setStateValidityChecker([&](const ob::State* state) { return checker.clear(state->as<State>()->values); });
  setup.setStartAndGoalStates(start, goal);
  auto planner = std::make_shared<og::RRTConnect>(setup.getSpaceInformation());
  planner->setRange(range);
  setup.setPlanner(planner);
  setup.setup();

  const double began = cpuMicros();
  const bool solved = planner->solve(ob::timedPlannerTerminationCondition(kMostSeconds)) == ob::PlannerStatus::EXACT_SOLUTION;
  const double planned = cpuMicros();
  if (solved) setup.getPathSimplifier()->simplifyMax(setup.getSolutionPath());
  std::printf("%.3f %.3f", planned - began, cpuMicros() - planned);
  if (solved) {
    for (const ob::State* state : setup.getSolutionPath().getStates()) {
      for (unsigned i = 0; i < joints; i++) std::printf(" %.17g", state->as<State>()->values[i]);
    }
  }
  std::printf("\n");
}

}  // namespace

int main() {
  ompl::msg::noOutputHandler();
  ompl::RNG::setSeed(1);
  const double range = number();
  auto space = std::make_shared<ob::RealVectorStateSpace>();
  for (int joints = integer(); joints > 0; joints--) {
    const double lower = number(), upper = number();
    space->addDimension(lower, upper);
  }
  space->setLongestValidSegmentFraction(kResolution / space->getMaximumExtent());
  Checker checker;
  for (int problems = integer(); problems > 0 && std::cin; problems--) solve(space, range, checker);
  if (!std::cin) {
    std::cerr << "the input is incomplete\n";
    return 2;
  }
}
