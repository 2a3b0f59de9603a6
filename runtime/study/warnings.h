/* Many runs give the same warnings with other numbers. These tell which are news. */
#ifndef STUDY_WARNINGS_H
#define STUDY_WARNINGS_H

#include "base/diagnostics.h"

bool has_warning(const Diagnostics *diagnostics, Code code);
/* Whether nothing of its code has been said of its place. */
bool is_news(const Diagnostics *diagnostics, const Diagnostic *message);
/* Takes out of `messages` what is no news to `told`, unless they hold an error. */
void keep_news(Diagnostics *messages, const Diagnostics *told);

#endif
