package cmd

import "github.com/spf13/cobra"

func (a *app) grammarCommand() *cobra.Command { return &cobra.Command{Use: "grammar"} }
