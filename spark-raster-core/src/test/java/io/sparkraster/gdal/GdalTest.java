package io.sparkraster.gdal;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparkraster.NeedsGdal;
import org.gdal.gdal.gdal;
import org.gdal.osr.osr;
import org.junit.jupiter.api.Test;

@NeedsGdal
class GdalTest {
    @Test
    void loadsWithItsDriversAndWithoutTheNetwork() {
        Gdal.require("This test");
        assertThat(gdal.GetDriverByName("GTiff")).isNotNull();
        assertThat(osr.GetPROJEnableNetwork()).isFalse();
    }
}
