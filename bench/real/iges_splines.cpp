/* Batten's own reader turns edges into trims and leaves out those it has no need of, so it cannot
 * list a file's splines. This takes them straight from the parameter section. */
#include "real/splines.h"
#include <algorithm>
#include <filesystem>
#include <fstream>
#include <stdexcept>

namespace bench {
namespace {

namespace fs = std::filesystem;

constexpr double BSPLINE_CURVE = 126, BSPLINE_SURFACE = 128;
/* The standard leaves the 65th column blank, but some programs write data there. */
constexpr size_t DATA_COLUMNS = 65, POINTER_COLUMNS = 7, SECTION_COLUMN = 72;

/* The text of each entity's parameters. */
std::vector<std::string> read_records(const fs::path &path) {
  std::ifstream file(path);
  std::vector<std::string> records;
  std::string line, entity;
  while (std::getline(file, line)) {
    if (line.size() <= SECTION_COLUMN || line[SECTION_COLUMN] != 'P')
      continue;
    if (line.compare(DATA_COLUMNS, POINTER_COLUMNS, entity) != 0) {
      entity = line.substr(DATA_COLUMNS, POINTER_COLUMNS);
      records.emplace_back();
    }
    records.back().append(line, 0, DATA_COLUMNS - (line[DATA_COLUMNS - 1] == ' '));
  }
  return records;
}

/* A record's numbers, in order. One that is too short throws std::out_of_range. */
class Fields {
public:
  explicit Fields(std::string record) : text(std::move(record)) {
    std::ranges::replace(text, 'D', 'E');
  }

  double number() {
    const size_t end = text.find_first_of(",;", at);
    if (end == std::string::npos)
      throw std::out_of_range("the record ends early");
    const double value = std::strtod(&text[at], nullptr);
    at = end + 1;
    return value;
  }

  size_t count() {
    const double value = number();
    if (!(value >= 0 && value < static_cast<double>(text.size())))
      throw std::out_of_range("the record cannot hold so many");
    return static_cast<size_t>(value);
  }

  Values numbers(size_t n) {
    Values values;
    while (values.size() < n)
      values.push_back(number());
    return values;
  }

  Axis axis(size_t degree, size_t points) {
    return {static_cast<int>(degree), numbers(points + degree + 1)};
  }

  Values weights(size_t n) {
    const Values values = numbers(n);
    return std::ranges::count(values, values[0]) == std::ssize(values) ? Values() : values;
  }

private:
  std::string text;
  size_t at = 0;
};

/* IGES has the first parameter run fastest, and Batten the second. */
Values transposed(const Values &values, size_t rows, size_t width) {
  const size_t columns = values.size() / width / rows;
  Values result;
  for (size_t i = 0; i < rows; i++)
    for (size_t j = 0; j < columns; j++)
      for (size_t k = 0; k < width; k++)
        result.push_back(values[(j * rows + i) * width + k]);
  return result;
}

void add_curve(Fields &fields, const std::string &name, Splines &splines) {
  constexpr size_t FLAGS = 4;
  const size_t count = fields.count() + 1;
  const size_t degree = fields.count();
  if (degree < 2)
    return;
  fields.numbers(FLAGS);
  GivenCurve curve = {name, fields.axis(degree, count)};
  curve.weights = fields.weights(count);
  curve.points = fields.numbers(3 * count);
  create(batten_curve_create, batten_curve_destroy, curve.desc());
  splines.curves.push_back(std::move(curve));
}

void add_surface(Fields &fields, const std::string &name, Splines &splines) {
  constexpr size_t FLAGS = 5;
  const size_t rows = fields.count() + 1;
  const size_t columns = fields.count() + 1;
  const size_t degree_u = fields.count();
  const size_t degree_v = fields.count();
  fields.numbers(FLAGS);
  GivenSurface surface = {name, fields.axis(degree_u, rows), fields.axis(degree_v, columns)};
  surface.weights = transposed(fields.weights(rows * columns), rows, 1);
  surface.points = transposed(fields.numbers(3 * rows * columns), rows, 3);
  create(batten_surface_create, batten_surface_destroy, surface.desc());
  splines.surfaces.push_back(std::move(surface));
}

void add_file(const fs::path &path, Splines &splines) {
  size_t entity = 0;
  for (std::string &record : read_records(path)) {
    const std::string name = path.filename().string() + "#" + std::to_string(++entity);
    const double type = std::strtod(record.c_str(), nullptr);
    if (type != BSPLINE_CURVE && type != BSPLINE_SURFACE)
      continue;
    try {
      Fields fields(std::move(record));
      fields.number();
      (type == BSPLINE_CURVE ? add_curve : add_surface)(fields, name, splines);
    } catch (const std::exception &error) {
      std::fprintf(stderr, "left out %s: %s\n", name.c_str(), error.what());
    }
  }
}

bool is_iges(const fs::path &path) {
  std::string ending = path.extension().string();
  for (char &letter : ending)
    letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  return ending == ".igs" || ending == ".iges";
}

} // namespace

Splines read_splines(const std::string &folder) {
  std::vector<fs::path> paths;
  for (const fs::directory_entry &entry : fs::recursive_directory_iterator(folder))
    if (is_iges(entry.path()))
      paths.push_back(entry.path());
  std::ranges::sort(paths);
  Splines splines;
  for (const fs::path &path : paths)
    add_file(path, splines);
  return splines;
}

} // namespace bench
