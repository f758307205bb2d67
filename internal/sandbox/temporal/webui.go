//go:build !nosandbox

package temporal

import (
	"context"
	"net"

	ui "github.com/temporalio/ui-server/v2/server"
	uiconfig "github.com/temporalio/ui-server/v2/server/config"
	uioptions "github.com/temporalio/ui-server/v2/server/server_options"

	"github.com/dohovir/dohovir/internal/sandbox/port"
)

func (s *Server) startWebUI(ctx context.Context, options Options) error {
	server := ui.NewServer(uioptions.WithConfigProvider(&uiconfig.Config{
		TemporalGRPCAddress: port.Address(options.Port),
		Host:                port.Host,
		Port:                options.WebUIPort,
		DefaultNamespace:    options.Namespace,
		EnableUI:            true,
		HideLogs:            true,
		DisableNewsFetch:    true,
		CORS:                uiconfig.CORS{CookieInsecure: true}, // it is served over plain HTTP
	}))
	go func() { _ = server.Start() }() // a failure shows below
	s.stops = append(s.stops, func() error { server.Stop(); return nil })
	return retry(ctx, "start the Web UI", func() error {
		conn, err := net.Dial("tcp", port.Address(options.WebUIPort))
		if err != nil {
			return err
		}
		return conn.Close()
	})
}
