/* The kinds of error and warning. Scripts rely on their names, so one is never renamed or given another meaning. */
#ifndef BASE_CODES_H
#define BASE_CODES_H

/* doc/messages.md says what each means. */
#define EACH_CODE(X)                              \
    X(OUT_OF_MEMORY, "out-of-memory")             \
    X(UNCLASSIFIED, "unclassified")               \
    X(FILES_DIFFER, "files-differ")               \
    X(COMMANDS_DIFFER, "commands-differ")         \
    X(OVER_LIMIT, "over-limit")                   \
    X(INTERRUPTED, "interrupted")                 \
    X(USAGE, "usage")                             \
    X(BAD_OPTION, "bad-option")                   \
    X(NO_EFFECT, "no-effect")                     \
    X(CANNOT_READ, "cannot-read")                 \
    X(CANNOT_WRITE, "cannot-write")               \
    X(WOULD_OVERWRITE, "would-overwrite")         \
    X(KEPT_COPY, "kept-copy")                     \
    X(NOT_TEXT, "not-text")                       \
    X(FORMAT_VERSION, "format-version")           \
    X(MISSING_TOOL, "missing-tool")               \
    X(BAD_XML, "bad-xml")                         \
    X(UNKNOWN_ELEMENT, "unknown-element")         \
    X(UNKNOWN_ATTRIBUTE, "unknown-attribute")     \
    X(MISSING_ATTRIBUTE, "missing-attribute")     \
    X(UNKNOWN_CLASS, "unknown-class")             \
    X(UNKNOWN_BLOCK, "unknown-block")             \
    X(UNKNOWN_PORT, "unknown-port")               \
    X(UNKNOWN_PARAMETER, "unknown-parameter")     \
    X(MISSING_PARAMETER, "missing-parameter")     \
    X(UNKNOWN_METRIC, "unknown-metric")           \
    X(UNKNOWN_NAME, "unknown-name")               \
    X(UNKNOWN_FUNCTION, "unknown-function")       \
    X(UNKNOWN_KEY, "unknown-key")                 \
    X(UNKNOWN_UNIT, "unknown-unit")               \
    X(BAD_NAME, "bad-name")                       \
    X(DUPLICATE_NAME, "duplicate-name")           \
    X(BAD_SYNTAX, "bad-syntax")                   \
    X(WRONG_TYPE, "wrong-type")                   \
    X(WRONG_UNIT, "wrong-unit")                   \
    X(OUT_OF_RANGE, "out-of-range")               \
    X(MAY_LEAVE_RANGE, "may-leave-range")         \
    X(LIKELY_SLIP, "likely-slip")                 \
    X(COARSE_TICK, "coarse-tick")                 \
    X(UNDEFINED_VALUE, "undefined-value")         \
    X(BAD_ARGUMENTS, "bad-arguments")             \
    X(BAD_SUBSCRIPT, "bad-subscript")             \
    X(CIRCULAR_DEFINITION, "circular-definition") \
    X(CANNOT_CHANGE, "cannot-change")             \
    X(BAD_WIRE, "bad-wire")                       \
    X(BAD_EDIT, "bad-edit")                       \
    X(UNWIRED_OUTPUT, "unwired-output")           \
    X(ZERO_DELAY_LOOP, "zero-delay-loop")         \
    X(UNREACHABLE_STATE, "unreachable-state")     \
    X(TRANSITION_CONFLICT, "transition-conflict") \
    X(BAD_STORE, "bad-store")                     \
    X(BAD_PLUGIN, "bad-plugin")                   \
    X(PLUGINS_NOT_ALLOWED, "plugins-not-allowed") \
    X(WRONG_METHOD, "wrong-method")               \
    X(NOT_MODELLED, "not-modelled")               \
    X(BLOCK_FAILED, "block-failed")               \
    X(BLOCK_WARNING, "block-warning")             \
    X(PARAMETER_CONFLICT, "parameter-conflict")   \
    X(UNEXPECTED_JOB, "unexpected-job")           \
    X(JOBS_LOST, "jobs-lost")                     \
    X(WAITS_FOR_EVER, "waits-for-ever")           \
    X(DEADLOCK, "deadlock")                       \
    X(TIME_STANDS_STILL, "time-stands-still")     \
    X(ONE_THREAD, "one-thread")                   \
    X(RUN_TOO_SHORT, "run-too-short")             \
    X(ACTIVITY_STOPPED, "activity-stopped")       \
    X(NEVER_SETTLES, "never-settles")             \
    X(NOT_STEADY, "not-steady")                   \
    X(IMPRECISE, "imprecise")                     \
    X(BAD_GOAL, "bad-goal")                       \
    X(GOAL_NOT_REACHED, "goal-not-reached")       \
    X(DOUBTFUL_ANSWER, "doubtful-answer")         \
    X(BAD_TABLE, "bad-table")                     \
    X(UNKNOWN_COLUMN, "unknown-column")           \
    X(SKIPPED_INPUT, "skipped-input")             \
    X(ASSUMED, "assumed")                         \
    X(BAD_CAPTURE, "bad-capture")                 \
    X(BAD_RESULTS, "bad-results")                 \
    X(BAD_LESSON, "bad-lesson")                   \
    X(BAD_TOPOLOGY, "bad-topology")               \
    X(UNKNOWN_NODE, "unknown-node")               \
    X(NO_ROUTE, "no-route")                       \
    X(NO_TRAFFIC, "no-traffic")                   \
    X(DOUBTFUL_NETWORK, "doubtful-network")       \
    X(PHASE_EFFECTS, "phase-effects")             \
    X(WRONG_NETWORK, "wrong-network")             \
    X(NO_ANSWER, "no-answer")                     \
    X(NOTHING_TO_PLOT, "nothing-to-plot")

#define CODE_ENUMERATOR(identifier, name) CODE_##identifier,
typedef enum { EACH_CODE(CODE_ENUMERATOR) CODE_COUNT } Code;

const char *code_name(Code code);
/* The code whose name is the first word of the text, or else `otherwise`. */
Code code_named(const char *text, Code otherwise);

#endif
