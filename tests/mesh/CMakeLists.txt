batten_unit_tests(mesh)
