# SPDX-License-Identifier: GPL-2.0-only
#
# "make help" lists the goals. The driver's own rules are in its Kbuild.

KDIR ?= /lib/modules/$(shell uname -r)/build
HOSTCC ?= cc
O ?= build
override O := $(abspath $(O))
DRIVER := drivers/auxdisplay/noritake
DTBOS := $(patsubst dts/%-overlay.dts,$(O)/dtbs/%.dtbo,$(wildcard dts/*-overlay.dts))

# Dormant fragments, SPI chip selects and the model= parameter trip these checks.
DTC_FLAGS := -Wno-unit_address_vs_reg -Wno-unique_unit_address -Wno-model_is_string

# O means something else to Kbuild, so sub-makes get it only when told.
MAKEOVERRIDES := $(filter-out O=% O:=%,$(MAKEOVERRIDES))
unexport O

# The scripts get a signal if make is killed, so that no emulator outlives it.
RUN := O=$(O) exec setpriv --pdeathsig TERM

modules: ## Build the driver; installs nothing [KDIR= ARCH= CROSS_COMPILE=]
	@test -f $(KDIR)/Makefile || { \
		echo "No kernel headers in $(KDIR): install them, or give their folder in KDIR." >&2; \
		exit 1; }
	$(MAKE) -C $(KDIR) M=$(CURDIR)/$(DRIVER) modules

dtbs: $(DTBOS) ## Build the overlays into build/dtbs; installs nothing

$(O)/dtbs/%.dtbo: dts/%-overlay.dts $(wildcard dts/*.dtsi)
	@command -v dtc >/dev/null || { echo "No dtc: install device-tree-compiler." >&2; exit 1; }
	@mkdir -p $(@D)
	dtc -@ $(DTC_FLAGS) -I dts -O dtb -o $@ $<

demo: ## Show a simulated display in the terminal [MODEL= BUS=]
	@$(RUN) scripts/rig/demo "$(MODEL)" "$(BUS)"

test: ## Run the tests in emulators [T=program[:test]|folder/ ARGS= EXCEPT=]
	@$(RUN) scripts/rig/test $(T) $(ARGS)

test-quick: ## Lint the changed files and run the host tests; needs no emulator
	@$(RUN) scripts/rig/test-quick

test-debug: ## Run the guest tests under KASAN, UBSAN, lockdep and kmemleak [T= ARGS= EXCEPT= LEAKS=]
	@$(RUN) scripts/rig/test -k debug $(T) $(ARGS)

test-kernels: ## Build and test on other kernels [KERNELS= KSRC= T= BUILD_ONLY=1]
	@$(RUN) scripts/rig/test-kernels $(KERNELS)

fuzz: ## Fuzz the parsers under sanitizers [T= FUZZ_SECONDS= FUZZ_SEED=]
	@$(RUN) selftests/fuzz/run $(T)

check-overlays: ## Check the overlays, their manual and the binding [PI_DTBS=]
	@$(RUN) selftests/packaging/overlays $(PI_DTBS)

test-install: ## Install in an emulated Debian and run real programs there [STAGES=]
	@$(RUN) selftests/packaging/install $(STAGES)

coverage: ## Measure the driver's line coverage by the guest tests [T=]
	@$(RUN) scripts/rig/coverage $(T) $(ARGS)

lint: ## Run checkpatch, shellcheck, sparse, W=1, the layout and manual checks [CHECKS=]
	@$(RUN) scripts/lint $(CHECKS)

bench: ## Count the bytes that updates cost, then time them in a guest [FRAMES=]
	@$(MAKE) -s --no-print-directory -C selftests/bench O=$(O)/bench CC="$(HOSTCC)"
	@$(O)/bench/bench -c $(O)/bench/bench.svg $(if $(FRAMES),-f "$(FRAMES)")
	@$(if $(FRAMES),,$(RUN) scripts/rig/run-guest -p timing /selftests/timing)
	@$(if $(FRAMES),,$(RUN) scripts/rig/run-guest -p batch-cost /selftests/batch-cost)
	@$(if $(FRAMES),,$(RUN) scripts/rig/run-guest -p scroll-cost /selftests/scroll-cost)

pictures: ## Renew the manual's pictures and table of parts [ONLY=parts|wiring|screenshots]
	@$(RUN) scripts/manual/renew $(ONLY)

include scripts/packaging/packaging.mk

clean: ## Remove what was built; the cache of downloads and kernels stays
	rm -rf build $(DRIVER)/.tmp_include
	find $(DRIVER) -type f \( -name '*.o' -o -name '*.ko' -o -name '*.mod' -o -name '*.mod.c' \
		-o -name '.*.cmd' -o -name '.*.d' -o -name Module.symvers -o -name modules.order \) \
		-delete

help: ## List the goals
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "  %-15s %s\n", $$1, $$2 }' $(MAKEFILE_LIST)

.PHONY: modules dtbs demo test test-quick test-debug test-kernels check-overlays test-install
.PHONY: fuzz coverage lint bench pictures clean help
