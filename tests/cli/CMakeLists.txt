if(BATTEN_TOOLS)
  batten_script_test(command test_command.py $<TARGET_FILE:batten_cli>)
  batten_script_test(corpus_against_scipy test_corpus.py $<TARGET_FILE:batten_cli>)
endif()
