pub struct Layer(Vec<Shape>);
