/* A libFuzzer target: reads any bytes, and holds the engines against each other on what parses. */
#include "pipeline.h"

enum { LARGEST_SOLVED = 160, MEMORY = 32 << 20 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  const char *text = (const char *)data;
  loaded l = {.budget = ksp_budget_new(MEMORY, NULL)};
  for (int format = KSP_PLAIN; format <= KSP_TPTP; format++) {
    ksp_reader *reader = ksp_reader_new(l.budget);
    ksp_reading reading;
    ksp_read(reader, text, size, format, &reading);
    ksp_delete(reader);
  }
  if (!load(&l, text, size, size % 8, false, size & 8) && size <= LARGEST_SOLVED) {
    int answer = search(l.budget, l.problem, 0, size & 8);
    int other = ksp_problem_is_layered(l.problem)
                    ? saturate(l.budget, l.problem)
                    : search(l.budget, l.problem, KSP_SHARE_SUCCESSORS, false);
    require(answer < 0 || other < 0 || answer == other, "the engines disagree");
  }
  unload(&l);
  return 0;
}
