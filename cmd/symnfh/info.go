package main

func infoCommand() command {
	return command{
		name: "info", operandNames: "A", least: 1, most: 1,
		summary: "Print the sizes and the fragment of A.",
		example: "info policy.nfh --json",
		flags:   []flagGroup{inputFlags, engineFlag},
		run:     (*call).info,
	}
}

func (c *call) info() (status, error) {
	c.printSummary = true
	return c.convert()
}
