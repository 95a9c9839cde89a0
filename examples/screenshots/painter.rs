//! Paints egui's triangles into an image, so that the package needs no second renderer for its screenshots.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use egui::epaint::{Primitive, Vertex};
use egui::{Color32, ColorImage, ImageData, Pos2, Rect, TextureId, TexturesDelta, pos2};

/// Its clones share their textures: the harness owns one, and keeps them up to date.
#[derive(Clone, Default)]
pub struct Painter(Rc<RefCell<HashMap<TextureId, ColorImage>>>);

impl egui_kittest::TestRenderer for Painter {
    fn handle_delta(&mut self, delta: &mut TexturesDelta) {
        let mut textures = self.0.borrow_mut();
        for (id, changes) in std::mem::take(&mut delta.set) {
            for change in changes {
                let ImageData::Color(patch) = &change.image;
                match change.pos.zip(textures.get_mut(&id)) {
                    Some(([left, top], texture)) => {
                        for (index, texel) in patch.pixels.iter().enumerate() {
                            let (x, y) = (index % patch.width(), index / patch.width());
                            texture[(left + x, top + y)] = *texel;
                        }
                    }
                    None => drop(textures.insert(id, ColorImage::clone(patch))),
                }
            }
        }
        delta.free.clear();
    }
}

impl Painter {
    /// The last frame, at one pixel to the point.
    pub fn paint(&self, context: &egui::Context, frame: &egui::FullOutput) -> ColorImage {
        let screen = context.content_rect();
        let size = [screen.width() as usize, screen.height() as usize];
        let (mut image, textures) = (ColorImage::filled(size, Color32::BLACK), self.0.borrow());
        for clipped in context.tessellate(frame.shapes.clone(), 1.0) {
            if let Primitive::Mesh(mesh) = &clipped.primitive {
                let clip = clipped.clip_rect.intersect(screen);
                for corners in mesh.triangles() {
                    let corners = corners.map(|index| mesh.vertices[index as usize]);
                    fill(&mut image, clip, corners, &textures[&mesh.texture_id]);
                }
            }
        }
        image
    }
}

fn fill(image: &mut ColorImage, clip: Rect, corners: [Vertex; 3], texture: &ColorImage) {
    let [a, b, c] = corners.map(|corner| corner.pos);
    // Edges often run through the centres of pixels, and rounding would then lose a row.
    let bounds = Rect::from_points(&[a, b, c]).expand(0.5).intersect(clip);
    let area = |p: Pos2, q: Pos2, r: Pos2| {
        let [u, v] = [q, r].map(|to| [to.x as f64 - p.x as f64, to.y as f64 - p.y as f64]);
        u[0] * v[1] - u[1] * v[0]
    };
    for y in bounds.min.y.round() as usize..bounds.max.y.round() as usize {
        for x in bounds.min.x.round() as usize..bounds.max.x.round() as usize {
            // Just off the pixel's centre, so that an edge between two triangles is painted once.
            let at = pos2(x as f32 + 0.501, y as f32 + 0.503);
            let weights = [area(at, b, c), area(a, at, c), area(a, b, at)]
                .map(|part| (part / area(a, b, c)) as f32);
            if !weights.iter().all(|weight| (0.0..=1.0).contains(weight)) {
                continue;
            }
            let mix = |value: &dyn Fn(&Vertex) -> f32| -> f32 {
                corners
                    .iter()
                    .zip(weights)
                    .map(|(corner, weight)| value(corner) * weight)
                    .sum()
            };
            let texel = sample(texture, pos2(mix(&|v| v.uv.x), mix(&|v| v.uv.y)));
            let colour = [0, 1, 2, 3].map(|k| mix(&|v| v.color[k].into()) * texel[k] / 255.0);
            let below = image[(x, y)];
            let [red, green, blue] = [0, 1, 2].map(|k| {
                (colour[k] + f32::from(below[k]) * (1.0 - colour[3] / 255.0)).round() as u8
            });
            image[(x, y)] = Color32::from_rgb(red, green, blue);
        }
    }
}

/// By bilinear interpolation.
fn sample(texture: &ColorImage, uv: Pos2) -> [f32; 4] {
    let [width, height] = texture.size;
    let (x, y) = (uv.x * width as f32 - 0.5, uv.y * height as f32 - 0.5);
    let texel =
        |x: f32, y: f32| texture[((x as usize).min(width - 1), (y as usize).min(height - 1))];
    [0, 1, 2, 3].map(|k| {
        let row = |y| {
            egui::lerp(
                f32::from(texel(x, y)[k])..=texel(x + 1.0, y)[k].into(),
                x - x.floor(),
            )
        };
        egui::lerp(row(y)..=row(y + 1.0), y - y.floor())
    })
}
