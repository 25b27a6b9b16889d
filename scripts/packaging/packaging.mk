# SPDX-License-Identifier: GPL-2.0-only

install: ## Install the driver (DKMS), overlays, vfdctl, font and udev rules
	@scripts/packaging/install

uninstall: ## Remove all that "make install" installed
	@scripts/packaging/uninstall

deb: ## Build the same as a Debian package, into build/deb [DEB_ARCH=]
	@$(RUN) scripts/packaging/deb $(DEB_ARCH)

check-overlays: dtbs ## Check the overlays, their manual and the binding [PI_DTBS=]
	@$(RUN) scripts/packaging/test/overlays $(PI_DTBS)

test-install: ## Install in an emulated Debian and run real programs there [STAGES=]
	@$(RUN) scripts/packaging/test/install $(STAGES)

.PHONY: install uninstall deb check-overlays test-install
