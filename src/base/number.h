// Prints doubles in few digits that read back exactly, several times faster than printf.
#pragma once

enum { NUMBER_SIZE = 32 };

// Writes at most NUMBER_SIZE bytes, the NUL included, and returns the length. Zero has no sign.
int number_print(double value, char *out);

typedef struct {
    char text[NUMBER_SIZE];
} NumberText;

// For use inside one expression: printf("%s", number_text(x).text).
NumberText number_text(double value);
