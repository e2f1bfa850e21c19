#include "io/write/dxf.h"

static void open_section(bt_output *output, const char *name) {
  bt_output_format(output, "0\nENDSEC\n0\nSECTION\n2\n%s\n", name);
}

static void open_table(bt_output *output, const char *name, unsigned handle, size_t count) {
  bt_output_format(output, "0\nTABLE\n2\n%s\n5\n%X\n330\n0\n100\nAcDbSymbolTable\n70\n%zu\n", name,
                   handle, count);
}

typedef struct {
  const char *name;
  unsigned handle;
} record;

enum { MAX_RECORDS = 3 };

typedef struct {
  const char *name, *subclass;
  unsigned handle;
  record records[MAX_RECORDS];
  const char *fields; /* of each record, after its name */
} table;

enum { PAPER_SPACE = 0x1B, DIMENSION_STYLES = 0xA };

static const table before_layers[] = {{"VPORT", .handle = 0x8},
                                      {"LTYPE",
                                       "Linetype",
                                       0x5,
                                       {{"ByBlock", 0x14}, {"ByLayer", 0x15}, {"Continuous", 0x16}},
                                       "70\n0\n3\n\n72\n65\n73\n0\n40\n0\n"}};

static const table after_layers[] = {
    {"STYLE",
     "TextStyle",
     0x3,
     {{"Standard", 0x11}},
     "70\n0\n40\n0\n41\n1\n50\n0\n71\n0\n42\n2.5\n3\ntxt\n4\n\n"},
    {"VIEW", .handle = 0x6},
    {"UCS", .handle = 0x7},
    {"APPID", "RegApp", 0x9, {{"ACAD", 0x12}}, "70\n0\n"},
    {"DIMSTYLE", "DimStyle", DIMENSION_STYLES, {{"Standard", 0x27}}, "70\n0\n"},
    {"BLOCK_RECORD",
     "Block",
     0x1,
     {{"*Model_Space", BT_DXF_MODEL_SPACE}, {"*Paper_Space", PAPER_SPACE}},
     ""}};

static void put_table(bt_output *output, const table *which) {
  size_t count = 0;
  while (count < MAX_RECORDS && which->records[count].name)
    count++;
  open_table(output, which->name, which->handle, count);
  /* This one table has a subclass, and another group code for its handles. */
  const bool is_odd = which->handle == DIMENSION_STYLES;
  bt_output_text(output, is_odd ? "100\nAcDbDimStyleTable\n" : "");
  for (size_t i = 0; i < count; i++) {
    bt_output_format(output,
                     "0\n%s\n%s\n%X\n330\n%X\n100\nAcDbSymbolTableRecord\n100\nAcDb%sTableRecord\n"
                     "2\n%s\n%s",
                     which->name, is_odd ? "105" : "5", which->records[i].handle, which->handle,
                     which->subclass, which->records[i].name, which->fields);
  }
  bt_output_text(output, "0\nENDTAB\n");
}

void bt_dxf_open_layers(bt_output *output, size_t layer_count) {
  open_section(output, "CLASSES");
  open_section(output, "TABLES");
  for (size_t i = 0; i < sizeof before_layers / sizeof *before_layers; i++)
    put_table(output, before_layers + i);
  open_table(output, "LAYER", BT_DXF_LAYER_TABLE, layer_count);
}

/* It takes the two handles after its owner's. */
static void put_empty_block(bt_output *output, const char *name, unsigned owner) {
  bt_output_format(output,
                   "0\nBLOCK\n5\n%X\n330\n%X\n100\nAcDbEntity\n8\n0\n100\nAcDbBlockBegin\n2\n%s\n"
                   "70\n0\n10\n0\n20\n0\n30\n0\n3\n%s\n1\n\n",
                   owner + 1, owner, name, name);
  bt_output_format(output, "0\nENDBLK\n5\n%X\n330\n%X\n100\nAcDbEntity\n8\n0\n100\nAcDbBlockEnd\n",
                   owner + 2, owner);
}

void bt_dxf_open_entities(bt_output *output) {
  bt_output_text(output, "0\nENDTAB\n");
  for (size_t i = 0; i < sizeof after_layers / sizeof *after_layers; i++)
    put_table(output, after_layers + i);
  open_section(output, "BLOCKS");
  put_empty_block(output, "*Model_Space", BT_DXF_MODEL_SPACE);
  put_empty_block(output, "*Paper_Space", PAPER_SPACE);
  open_section(output, "ENTITIES");
}

/* The root dictionary, with no groups and the one plot style that layers refer to. */
void bt_dxf_close(bt_output *output) {
  open_section(output, "OBJECTS");
  bt_output_text(output, "0\nDICTIONARY\n5\nC\n330\n0\n100\nAcDbDictionary\n281\n1\n"
                         "3\nACAD_GROUP\n350\nD\n3\nACAD_PLOTSTYLENAME\n350\nE\n"
                         "0\nDICTIONARY\n5\nD\n330\nC\n100\nAcDbDictionary\n281\n1\n");
  bt_output_format(output,
                   "0\nACDBDICTIONARYWDFLT\n5\nE\n330\nC\n100\nAcDbDictionary\n281\n1\n"
                   "3\nNormal\n350\n%X\n100\nAcDbDictionaryWithDefault\n340\n%X\n"
                   "0\nACDBPLACEHOLDER\n5\n%X\n330\nE\n",
                   BT_DXF_PLOT_STYLE, BT_DXF_PLOT_STYLE, BT_DXF_PLOT_STYLE);
  bt_output_text(output, "0\nENDSEC\n0\nEOF\n");
}
