package postgres

import (
	"path"
	"syscall"
)

// stopWithParent has the kernel shut the server down when we are killed.
func stopWithParent(attributes *syscall.SysProcAttr) {
	attributes.Pdeathsig = syscall.SIGINT
}

// childPath names a file of the cluster for the server. Another account goes
// through the descriptor from spawn, which works under a parent folder that
// only root may enter, with no need to open that folder up.
func (c *Cluster) childPath(name string) string {
	if c.account == nil {
		return c.path(name)
	}
	return path.Join("/proc/self/fd/3", name)
}
