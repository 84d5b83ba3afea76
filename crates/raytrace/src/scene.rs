//! What there is to see.

use crate::error::{length, require};
use crate::framing::Subject;
use crate::part::{Purpose, parts};
use crate::{
    Camera, Color, Error, Figure, Image, Intersector, Light, Material, Settings, Tracer,
    TriangleMesh,
};

/// Figures with their materials, and optionally a camera and lights. z is up.
#[derive(Clone, Debug)]
pub struct Scene {
    pub(crate) figures: Vec<(Figure, Material)>,
    pub(crate) lights: Vec<Light>,
    pub(crate) camera: Option<Camera>,
    /// Behind the top and the bottom of the picture.
    pub(crate) background: [Color; 2],
    pub(crate) ambient: f64,
    pub(crate) line_radius: Option<f64>,
    pub(crate) intersector: Intersector,
}

impl Default for Scene {
    fn default() -> Self {
        Self {
            figures: Vec::new(),
            lights: Vec::new(),
            camera: None,
            background: [Color::hex(0x232a36), Color::hex(0x11141b)],
            ambient: 0.2,
            line_radius: None,
            intersector: Intersector::Exact,
        }
    }
}

impl Scene {
    /// An empty scene against a dark background.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a figure with a [`Material`] or just a [`Color`], and gives its number, from 0.
    pub fn add(&mut self, figure: impl Into<Figure>, material: impl Into<Material>) -> usize {
        self.figures.push((figure.into(), material.into()));
        self.figures.len() - 1
    }

    /// Adds a light. A scene with none gets three that follow the camera.
    pub fn add_light(&mut self, light: Light) {
        self.lights.push(light);
    }

    /// Sets the camera. A scene with none is framed to fill the picture.
    pub fn set_camera(&mut self, camera: Camera) {
        self.camera = Some(camera);
    }

    /// Sets the colours that the background has at the top and the bottom of the picture.
    pub fn set_background(&mut self, top: Color, bottom: Color) {
        self.background = [top, bottom];
    }

    /// Sets the light that comes from all round. It is 0.2 at first.
    ///
    /// # Errors
    /// It is not from 0 to 10.
    pub fn set_ambient(&mut self, ambient: f64) -> Result<(), Error> {
        require((0.0..=10.0).contains(&ambient), "the ambient light", "from 0 to 10")?;
        self.ambient = ambient;
        Ok(())
    }

    /// Sets the radius of lines, circles, pairs and the points of clouds. A point object is 2.5
    /// times as large. At first it is 1/300 of the scene's diameter.
    ///
    /// # Errors
    /// It is not above zero, or is over 1e100.
    pub fn set_line_radius(&mut self, radius: f64) -> Result<(), Error> {
        self.line_radius = Some(length(radius, "the line radius")?);
        Ok(())
    }

    /// Chooses how rays meet [`Surface`](crate::Surface)s.
    pub fn set_intersector(&mut self, intersector: Intersector) {
        self.intersector = intersector;
    }

    /// Builds the structure that answers rays.
    ///
    /// # Errors
    /// A coordinate is too large, there are too many segments, or the [`Intersector`] does not suit
    /// a surface.
    pub fn tracer(&self) -> Result<Tracer, Error> {
        Tracer::new(parts(self, &Subject::of(self)?, Purpose::Rays)?, self.intersector)
    }

    /// The camera that a picture with these settings is taken with, for picking in it.
    ///
    /// # Errors
    /// As for [`Settings::check`]; a coordinate is too large; or there is neither a camera nor a
    /// figure.
    pub fn camera(&self, settings: &Settings) -> Result<Camera, Error> {
        settings.camera(self, &Subject::of(self)?)
    }

    /// Renders a picture on rayon's threads. It is the same on any number of them.
    ///
    /// # Errors
    /// As for [`Scene::tracer`] and [`Settings::check`], or there is neither a camera nor a figure.
    pub fn render(&self, settings: &Settings) -> Result<Image, Error> {
        self.render_with_progress(settings, |_| ())
    }

    /// [`Scene::render`], which calls `progress` with each count of rows as they are done.
    ///
    /// # Errors
    /// As for [`Scene::render`].
    pub fn render_with_progress(
        &self,
        settings: &Settings,
        progress: impl Fn(u32) + Sync,
    ) -> Result<Image, Error> {
        crate::render::render(self, settings, &progress)
    }

    /// One mesh of every figure, within the distance `tolerance` of it, with exact normals, texture
    /// coordinates and colours. With none given, the tolerance is 1% of each tube's or sphere's
    /// own radius, and 15% for thin objects and the branches of neurons. Lines and planes are cut
    /// off around the other figures.
    ///
    /// # Errors
    /// The tolerance is not above zero or needs too many vertices, a coordinate is too large,
    /// there are too many segments, or there is nothing to mesh.
    pub fn mesh(&self, tolerance: Option<f64>) -> Result<TriangleMesh, Error> {
        let tolerance = tolerance.map(|value| length(value, "the tolerance")).transpose()?;
        crate::tessellate::tessellate(
            self,
            &parts(self, &Subject::of(self)?, Purpose::Mesh)?,
            tolerance,
        )
    }
}
