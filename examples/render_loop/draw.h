/* Drawing with SDL's 2-D renderer, from back to front. Failures leave SDL_GetError() set. */
#ifndef DRAW_H
#define DRAW_H

#include "scene.h"
#include <SDL.h>

enum { WIDTH = 800, HEIGHT = 450 };

bool draw_scene(SDL_Renderer *renderer, const scene *s);

/* Digits, the full stop and the capitals of "SAMPLED POINTS IN MS"; anything else is a blank. */
bool draw_caption(SDL_Renderer *renderer, const char *text);

#endif
