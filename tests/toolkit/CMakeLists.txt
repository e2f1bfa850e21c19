batten_unit_tests(toolkit)
batten_script_test(toolkit_against_scipy test_scipy.py $<TARGET_FILE:batten_shared>)
