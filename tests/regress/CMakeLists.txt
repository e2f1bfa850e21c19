batten_script_test(regress test_regress.py)
