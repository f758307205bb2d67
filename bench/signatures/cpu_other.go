//go:build !linux

package main

import (
	"errors"
	"time"
)

func pinToOneCore() error { return errors.New("this comparison runs only on Linux") }

func cpuTime() time.Duration { return 0 }
