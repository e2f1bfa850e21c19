/* A render loop that samples a surface and a field of strands every frame; see scene.c. */
#include "draw.h"
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { POINTS = FLAG_SAMPLES_U * FLAG_SAMPLES_V + STRANDS * STRAND_SAMPLES, FRAME_RATE = 60 };

static const char USAGE[] =
    "usage: render_loop [--frames N] [--headless FRAME.bmp]\n"
    "Opens a window until it is closed, Escape is pressed or N frames have been shown.\n"
    "With --headless, samples N frames (60 by default) and writes the last to a file.\n";

static scene world;
static double sampling_ms; /* a running average, steady enough to read */

static bool advance(double seconds) {
  scene_animate(&world, (float)seconds);
  const Uint64 start = SDL_GetPerformanceCounter();
  if (!scene_sample(&world)) {
    SDL_SetError("%s", batten_last_error());
    return false;
  }
  const double ms =
      1e3 * (double)(SDL_GetPerformanceCounter() - start) / (double)SDL_GetPerformanceFrequency();
  sampling_ms = sampling_ms > 0 ? 0.9 * sampling_ms + 0.1 * ms : ms;
  return true;
}

static bool present(SDL_Renderer *renderer) {
  char caption[64];
  snprintf(caption, sizeof caption, "SAMPLED %d POINTS IN %.3f MS", POINTS, sampling_ms);
  if (!draw_scene(renderer, &world) || !draw_caption(renderer, caption))
    return false;
  SDL_RenderPresent(renderer);
  return true;
}

static bool asked_to_quit(void) {
  for (SDL_Event event; SDL_PollEvent(&event);)
    if (event.type == SDL_QUIT ||
        (event.type == SDL_KEYDOWN && event.key.keysym.sym == SDLK_ESCAPE))
      return true;
  return false;
}

static bool run_in_window(long frames) {
  SDL_Window *window = NULL;
  SDL_Renderer *renderer = NULL;
  SDL_SetHint(SDL_HINT_RENDER_VSYNC, "1");
  bool ok =
      SDL_Init(SDL_INIT_VIDEO) == 0 &&
      SDL_CreateWindowAndRenderer(WIDTH, HEIGHT, SDL_WINDOW_RESIZABLE, &window, &renderer) == 0 &&
      SDL_RenderSetLogicalSize(renderer, WIDTH, HEIGHT) == 0;
  if (ok)
    SDL_SetWindowTitle(window, "Batten render loop");
  for (long frame = 0; ok && frame < frames && !asked_to_quit(); frame++)
    ok = SDL_SetRenderDrawColor(renderer, 0, 0, 0, 255) == 0 && SDL_RenderClear(renderer) == 0 &&
         advance((double)SDL_GetTicks64() / 1e3) && present(renderer);
  if (renderer)
    SDL_DestroyRenderer(renderer);
  if (window)
    SDL_DestroyWindow(window);
  return ok;
}

static bool run_headless(long frames, const char *path) {
  SDL_Surface *image = SDL_CreateRGBSurfaceWithFormat(0, WIDTH, HEIGHT, 32, SDL_PIXELFORMAT_RGB888);
  SDL_Renderer *renderer = image ? SDL_CreateSoftwareRenderer(image) : NULL;
  bool ok = renderer != NULL;
  for (long frame = 0; ok && frame < frames; frame++)
    ok = advance((double)frame / FRAME_RATE);
  ok = ok && present(renderer) && SDL_SaveBMP(image, path) == 0;
  if (renderer)
    SDL_DestroyRenderer(renderer);
  SDL_FreeSurface(image);
  return ok;
}

static bool parse_arguments(int argc, char **argv, long *frames, const char **path) {
  for (int i = 1; i < argc; i += 2) {
    char *end = NULL;
    if (i + 1 == argc)
      return false;
    if (strcmp(argv[i], "--headless") == 0) {
      *path = argv[i + 1];
      continue;
    }
    *frames = strtol(argv[i + 1], &end, 10);
    if (strcmp(argv[i], "--frames") != 0 || *end || *frames < 1)
      return false;
  }
  return true;
}

int main(int argc, char **argv) {
  long frames = 0;
  const char *path = NULL;
  if (argc == 2 && strcmp(argv[1], "--help") == 0) {
    fputs(USAGE, stdout);
    return 0;
  }
  if (!parse_arguments(argc, argv, &frames, &path)) {
    fputs(USAGE, stderr);
    return 2;
  }

  bool ok = scene_create(&world);
  if (!ok)
    SDL_SetError("%s", batten_last_error());
  else if (path)
    ok = run_headless(frames ? frames : FRAME_RATE, path);
  else
    ok = run_in_window(frames ? frames : LONG_MAX);
  if (ok)
    printf("sampled %d points in %.3f ms a frame\n", POINTS, sampling_ms);
  else
    fprintf(stderr, "render_loop: %s\n", SDL_GetError());
  scene_destroy(&world);
  SDL_Quit();
  return ok ? 0 : 1;
}
