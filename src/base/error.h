// Failures travel upwards as a false return value and an Error; only the command line prints.
#pragma once

#include <stdbool.h>

#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

// The values are the program's exit statuses.
typedef enum {
    STATUS_OK = 0,
    STATUS_BAD_INPUT = 2,
    STATUS_BREAKDOWN = 3,
    STATUS_SYSTEM = 4,
} Status;

enum { MESSAGE_SIZE = 1024 };

typedef struct {
    Status status;
    char message[MESSAGE_SIZE];
} Error;

PRINTF_LIKE(3) void error_set(Error *error, Status status, const char *format, ...);

// Puts "CONTEXT: " before the message.
PRINTF_LIKE(2) void error_prefix(Error *error, const char *format, ...);

// For `return FAIL(...)`.
#define FAIL(error, status, ...) (error_set(error, status, __VA_ARGS__), false)
#define BAD_INPUT(error, ...) FAIL(error, STATUS_BAD_INPUT, __VA_ARGS__)
#define OUT_OF_MEMORY(error) FAIL(error, STATUS_SYSTEM, "out of memory")
#define FAIL_WITHIN(error, ...) (error_prefix(error, __VA_ARGS__), false)
