batten_unit_tests(image)
batten_script_test(image_against_scipy test_ndimage.py $<TARGET_FILE:batten_shared>)
