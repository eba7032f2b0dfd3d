/* replay FILE: runs each line of FILE through the fuzz target, without libFuzzer. */
#include <stdint.h>
#include <stdio.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int main(int argc, char **argv) {
    FILE *file = argc == 2 ? fopen(argv[1], "r") : NULL;
    if (!file)
        return 2;
    size_t count = 0;
    for (char line[8192]; fgets(line, sizeof line, file); count++)
        LLVMFuzzerTestOneInput((const uint8_t *)line, strcspn(line, "\n"));
    fclose(file);
    printf("%zu inputs replayed\n", count);
    return count == 0;
}
