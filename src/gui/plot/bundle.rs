//! Many thin lines as one mesh. A texture smooths their edges, so they take half the vertices of
//! egui's own strokes, and none of its time.

use egui::epaint::Vertex;
use egui::{
    Color32, ColorImage, Context, Id, Mesh, Pos2, Shape, Stroke, TextureHandle, TextureOptions,
    pos2,
};

pub(super) struct Bundle(Mesh);

impl Bundle {
    /// With room for lines of so many points in all.
    pub(super) fn new(ctx: &Context, points: usize) -> Self {
        let id = Id::unique("cross-section of a line");
        let kept = ctx.data(|data| data.get_temp::<TextureHandle>(id));
        let texture = kept.unwrap_or_else(|| {
            let texels = vec![Color32::TRANSPARENT, Color32::WHITE, Color32::TRANSPARENT];
            let image = ColorImage::new([1, 3], texels);
            let texture = ctx.load_texture("line", image, TextureOptions::LINEAR);
            ctx.data_mut(|data| data.insert_temp(id, texture.clone()));
            texture
        });
        let mut mesh = Mesh::with_texture(texture.id());
        mesh.reserve_vertices(2 * points);
        mesh.reserve_triangles(2 * points);
        Self(mesh)
    }

    /// A strip twice as wide as the stroke, which fades to both its edges.
    pub(super) fn add(&mut self, line: &[Pos2], Stroke { width, color }: Stroke) {
        let Some(last) = line.len().checked_sub(1) else {
            return;
        };
        let first = self.0.vertices.len() as u32;
        for (index, &at) in line.iter().enumerate() {
            let way = line[last.min(index + 1)] - line[index.saturating_sub(1)];
            let aside = way.rot90() * (width / way.length_sq().sqrt().max(1e-6));
            // The middles of the outer texels.
            for (pos, v) in [(at + aside, 1.0 / 6.0), (at - aside, 5.0 / 6.0)] {
                let uv = pos2(0.5, v);
                self.0.vertices.push(Vertex { pos, uv, color });
            }
        }
        for step in 0..last as u32 {
            let at = first + 2 * step;
            (self.0.indices).extend_from_slice(&[at, at + 1, at + 2, at + 1, at + 3, at + 2]);
        }
    }

    /// What has been added since the last time.
    pub(super) fn take(&mut self) -> Option<Shape> {
        let empty = Mesh::with_texture(self.0.texture_id);
        (!self.0.is_empty()).then(|| Shape::mesh(std::mem::replace(&mut self.0, empty)))
    }
}
