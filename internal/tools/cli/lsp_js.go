package cli

import "github.com/spf13/cobra"

// A browser has no editor to serve, and the protocol's library is large.
func (a *app) lspCommand() *cobra.Command { return &cobra.Command{Use: "lsp", Hidden: true} }
