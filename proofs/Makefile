# Builds the proofs, and from them the program build/checker. Only what changed is compiled again.

SOURCES := $(wildcard theories/*.v theories/*/*.v)
COQFLAGS := -R theories Sizecert
DRIVER := $(patsubst %,driver/%.ml,input system components calls evidence reason main)

build/checker: build/check.ml $(DRIVER)
	cp $(DRIVER) build
	cd build && ocamlfind ocamlopt -w -a check.mli check.ml $(notdir $(DRIVER)) -o checker.new
	mv $@.new $@

# This depends on the theorems, so that there is no program unless they are proved.
build/check.ml: Extract.v theories/Theorems.vo
	coqc -q -noglob $(COQFLAGS) Extract.v -o build/Extract.vo > build/assumptions

%.vo: %.v
	coqc -q -noglob $(COQFLAGS) $<

build/dependencies: $(SOURCES)
	mkdir -p build
	coqdep $(COQFLAGS) $(SOURCES) > $@

clean:
	rm -rf build
	find theories \( -name '*.vo*' -o -name '.*.aux' \) -delete

.PHONY: clean
.DELETE_ON_ERROR:

include build/dependencies
