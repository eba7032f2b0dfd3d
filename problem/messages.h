/* A result's message must outlive it. */
#ifndef PROBLEM_MESSAGES_H
#define PROBLEM_MESSAGES_H

/* A copy that is never freed. Each text is kept once, so only such as name a formula or its leading
 * term add up. Threads may call it. */
const char *keep_message(const char *text);

#endif
