//go:build linux

package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"time"

	"golang.org/x/sys/unix"

	"github.com/tactus-robotics/tactus/scheduler/profile/freshness"
)

// connectTime is what six nodes are given to start and find each other.
const connectTime = 3 * time.Second

// A master is a rosmaster of our own, on a free loopback port.
type master struct {
	process *exec.Cmd
	env     []string
}

func startMaster(ctx context.Context, home string) (*master, error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return nil, err
	}
	address := listener.Addr().(*net.TCPAddr)
	if err := listener.Close(); err != nil {
		return nil, err
	}
	// With the host name localhost, master and nodes bind to loopback only.
	m := &master{env: append(os.Environ(), "ROS_MASTER_URI=http://"+address.String(), "ROS_HOSTNAME=localhost", "ROS_IP=127.0.0.1", "ROS_HOME="+home)}
	m.process = m.command(ctx, "rosmaster", "--core", "-p", fmt.Sprint(address.Port))
	if err := m.process.Start(); err != nil {
		return nil, fmt.Errorf("%w; make bench-roscpp installs it", err)
	}
	for range 100 {
		if connection, err := net.Dial("tcp", address.String()); err == nil {
			return m, connection.Close()
		}
		time.Sleep(100 * time.Millisecond)
	}
	m.stop()
	return nil, errors.New("rosmaster did not start within 10 s")
}

func (m *master) command(ctx context.Context, name string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Env, cmd.Stderr, cmd.SysProcAttr = m.env, os.Stderr, &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	return cmd
}

func (m *master) stop() {
	_ = m.process.Process.Kill() // it may have ended with the context
	_ = m.process.Wait()
}

// measure runs six nodes, on "timers" or on "callbacks".
func (m *master) measure(ctx context.Context, binary, mode string, o freshness.Options) (result freshness.Result, used footprint, err error) {
	var clock unix.Timespec
	if err := unix.ClockGettime(unix.CLOCK_MONOTONIC, &clock); err != nil {
		return result, used, err
	}
	start := time.Duration(clock.Nano()) + connectTime
	from := start + o.WarmUp()
	ctx, cancel := context.WithTimeout(ctx, connectTime+o.WarmUp()+o.Duration+20*time.Second)
	defer cancel()

	var nodes [6]*exec.Cmd
	var outputs [6]bytes.Buffer
	var edges [6][]string
	for i, phase := range o.Phases() {
		name := string(rune('A' + i))
		args := []string{name, fmt.Sprint(o.Rates[i]), mode, fmt.Sprint(int64(start + phase)), fmt.Sprint(int64(from)), fmt.Sprint(int64(from + o.Duration))}
		for _, edge := range freshness.Edges {
			if input, ok := strings.CutSuffix(edge, ">"+name); ok {
				args, edges[i] = append(args, input), append(edges[i], edge)
			}
		}
		nodes[i] = m.command(ctx, binary, args...)
		nodes[i].Stdout = &outputs[i]
		if err := nodes[i].Start(); err != nil {
			return result, used, err
		}
	}
	time.Sleep(connectTime + o.WarmUp() + o.Duration/2)
	for _, node := range nodes {
		used.add(node.Process.Pid)
	}

	result.Edges = map[string]freshness.Summary{}
	for i, node := range nodes {
		var report struct {
			Steps    int
			Overhead float64   `json:"overhead_ns"`
			EndToEnd []float64 `json:"end_to_end"`
			Ages     [][]float64
		}
		if err := errors.Join(node.Wait(), json.Unmarshal(outputs[i].Bytes(), &report)); err != nil {
			return result, used, fmt.Errorf("node %c: %w", 'A'+i, err)
		}
		if len(edges[i]) > 0 && len(report.EndToEnd) == 0 {
			return result, used, fmt.Errorf("node %c received nothing", 'A'+i)
		}
		for j, edge := range edges[i] {
			result.Edges[edge] = freshness.Summarize(report.Ages[j])
		}
		result.EndToEnd = freshness.Summarize(report.EndToEnd) // the last is F's
		result.Steps, result.Overhead = result.Steps+report.Steps, result.Overhead+report.Overhead/1e3
	}
	result.Overhead /= float64(result.Steps)
	return result, used, nil
}

// A footprint is the proportional set size and the threads of some processes.
type footprint struct{ kilobytes, threads int }

func (f *footprint) add(pid int) {
	field := func(file, label string) (value int) {
		text, _ := os.ReadFile(fmt.Sprintf("/proc/%d/%s", pid, file)) // what cannot be read counts as 0
		_, rest, _ := strings.Cut(string(text), "\n"+label)
		_, _ = fmt.Sscan(rest, &value)
		return value
	}
	f.kilobytes += field("smaps_rollup", "Pss:")
	f.threads += field("status", "Threads:")
}
