#include "draw.h"
#include <math.h>
#include <string.h>

enum { HORIZON = 235, FOCAL_LENGTH = 640, LONGEST_STRIP = FLAG_SAMPLES_V };
static const float EYE_HEIGHT = 1.35F;
_Static_assert((int)STRAND_SAMPLES <= (int)LONGEST_STRIP, "a strand must fit in a strip");

static SDL_Vertex project(vec3 p, SDL_Color colour) {
  const float scale = FOCAL_LENGTH / p.z;
  return (SDL_Vertex){
      .position = {WIDTH / 2.0F + scale * p.x, HORIZON - scale * (p.y - EYE_HEIGHT)},
      .color = colour};
}

static SDL_Color shade(float red, float green, float blue, float light) {
  return (SDL_Color){(Uint8)fminf(red * light, 255), (Uint8)fminf(green * light, 255),
                     (Uint8)fminf(blue * light, 255), 255};
}

/* Fills the band between the two vertices of each of `count` pairs. */
static bool draw_strip(SDL_Renderer *renderer, SDL_Vertex pairs[][2], int count) {
  /* Every other triangle first: SDL's software renderer tries to merge neighbours in the list into
   * rectangles, and leaves holes when it does. */
  int indices[6 * LONGEST_STRIP], *next = indices;
  for (int parity = 0; parity < 2; parity++)
    for (int first = parity; first < 2 * (count - 1); first += 2)
      for (int corner = 0; corner < 3; corner++)
        *next++ = first + corner;
  return SDL_RenderGeometry(renderer, NULL, pairs[0], 2 * count, indices, 6 * (count - 1)) == 0;
}

static bool fill(SDL_Renderer *renderer, SDL_Rect area, SDL_Color colour) {
  return SDL_SetRenderDrawColor(renderer, colour.r, colour.g, colour.b, 255) == 0 &&
         SDL_RenderFillRect(renderer, &area) == 0;
}

static bool draw_backdrop(SDL_Renderer *renderer) {
  const int ground = HORIZON + 80;
  return fill(renderer, (SDL_Rect){0, 0, WIDTH, ground}, shade(24, 34, 56, 1)) &&
         fill(renderer, (SDL_Rect){0, ground, WIDTH, HEIGHT - ground}, shade(14, 30, 18, 1));
}

static SDL_Vertex lit(const vertex *v) {
  const float facing = fabsf(0.62F * v->normal.x - 0.35F * v->normal.y + 0.7F * v->normal.z);
  return project(v->position, shade(245, 125, 50, 0.3F + 0.8F * facing * facing));
}

static bool draw_flag(SDL_Renderer *renderer, const scene *s) {
  for (int i = 0; i + 1 < FLAG_SAMPLES_U; i++) {
    SDL_Vertex strip[FLAG_SAMPLES_V][2];
    for (int j = 0; j < FLAG_SAMPLES_V; j++) {
      strip[j][0] = lit(&s->flag[i][j]);
      strip[j][1] = lit(&s->flag[i + 1][j]);
    }
    if (!draw_strip(renderer, strip, FLAG_SAMPLES_V))
      return false;
  }
  const SDL_Vertex top = lit(&s->flag[0][FLAG_SAMPLES_V - 1]);
  const SDL_Rect pole = {(int)top.position.x - 4, (int)top.position.y - 6, 4, 300};
  return fill(renderer, pole, shade(190, 195, 205, 1));
}

static bool draw_strands(SDL_Renderer *renderer, const scene *s, unsigned begin, unsigned end) {
  for (unsigned i = begin; i < end; i++) {
    const float red = 70 + 20 * floorf(4 * scene_noise(i, 4));
    SDL_Vertex strip[STRAND_SAMPLES][2];
    for (int k = 0; k < STRAND_SAMPLES; k++) {
      const float t = (float)k / (STRAND_SAMPLES - 1);
      const SDL_Color colour = shade(red, 190, 70, 0.2F + 0.8F * t);
      vec3 p = s->strands[i][k];
      strip[k][0] = project(p, colour);
      p.x += 0.028F * (1.1F - t * t);
      strip[k][1] = project(p, colour);
    }
    if (!draw_strip(renderer, strip, STRAND_SAMPLES))
      return false;
  }
  return true;
}

bool draw_scene(SDL_Renderer *renderer, const scene *s) {
  unsigned behind = 0;
  while (behind < STRANDS && s->strands[behind][0].z > s->flag[0][0].position.z)
    behind += STRANDS_A_ROW;
  return draw_backdrop(renderer) && draw_strands(renderer, s, 0, behind) &&
         draw_flag(renderer, s) && draw_strands(renderer, s, behind, STRANDS);
}

bool draw_caption(SDL_Renderer *renderer, const char *text) {
  enum { DOT = 3, MARGIN = 12 };
  /* Three dots by five: each octal digit is a row. */
  static const char letters[] = "0123456789.ADEILMNOPST";
  static const unsigned glyphs[sizeof letters - 1] = {
      075557, 026227, 071747, 071717, 055711, 074717, 074757, 071111, 075757, 075717, 000002,
      025755, 065556, 074647, 072227, 044447, 057755, 065555, 025552, 065644, 034216, 072222};
  for (int i = 0; text[i]; i++) {
    const char *letter = strchr(letters, text[i]);
    for (int dot = 0; letter && dot < 15; dot++) {
      const SDL_Rect area = {MARGIN + DOT * (4 * i + dot % 3), MARGIN + DOT * (dot / 3), DOT, DOT};
      if ((glyphs[letter - letters] >> (14 - dot) & 1) &&
          !fill(renderer, area, shade(235, 235, 235, 1)))
        return false;
    }
  }
  return true;
}
