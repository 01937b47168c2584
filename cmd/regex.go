package cmd

import "github.com/spf13/cobra"

func (a *app) regexCommand() *cobra.Command { return &cobra.Command{Use: "regex"} }
