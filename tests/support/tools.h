/* Tests that need a tool which not every machine has. */
#ifndef TESTS_SUPPORT_TOOLS_H
#define TESTS_SUPPORT_TOOLS_H

/* Goes on if the shell command `probe` succeeds. Otherwise it skips the test, or under CI=true fails it. */
void require_tool(const char *name, const char *probe);

#endif
