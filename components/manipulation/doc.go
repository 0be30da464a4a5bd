// Package manipulation holds the components that move the arm. [WholeBody] plans and carries out one
// motion at a time, and [Manipulator] strings its motions together with the gripper's into picking,
// placing and handing over. The algorithms behind them are in the packages below.
package manipulation
